import { InvalidArgumentError, Option } from 'commander';
import { showProblems } from '../check/show';
import type { Pair } from '../diff/affected';
import { compare, SAMPLE } from '../diff/compare';
import { givenUsers } from '../diff/givenUsers';
import { describe, MARKDOWN, TEXT } from '../diff/print';
import { loadSide } from '../diff/side';
import { EXIT } from '../failure';
import { attributesOf } from '../file/attributes';
import { inEnvironment } from '../file/environments';
import type { FlagFile } from '../file/flagFile';
import { publicPayload } from '../file/publish';
import { withSourceOptions, type SourceOptions } from '../file/source';
import { printJson } from '../text';
import { defineCommand } from './define';

const MAX_SAMPLE = 1_000_000;

interface Options extends SourceOptions {
  users?: string;
  sample?: number;
  ci?: boolean;
  json?: boolean;
  markdown?: boolean;
}

function parseSample(text: string) {
  if (!/^[1-9]\d*$/.test(text) || Number(text) > MAX_SAMPLE)
    throw new InvalidArgumentError('Give a number from 1 to 1000000.');
  return Number(text);
}

/** The chosen environment, which one side must have; else those of both sides. */
function environmentsOf([before, after]: Pair<FlagFile>, env: string | undefined) {
  const names = [...new Set([...after.environments, ...before.environments])];
  if (env === undefined) return names.length ? names : [undefined];
  return [inEnvironment(before.environments.includes(env) || !after.environments.length ? before : after, env).env];
}

/** A side that lacks the environment stands for it with its shared definitions. */
const payloadIn = (file: FlagFile, env: string | undefined) =>
  publicPayload(
    env === undefined || !file.environments.length ? file : inEnvironment({ ...file, environments: [env] }, env),
  );

async function diff(oldSource: string, newSource: string, options: Options) {
  const before = await loadSide(oldSource, options);
  const after = await loadSide(newSource, options);
  const environments = environmentsOf([before, after], options.env);
  const problems = showProblems(after.environments.includes(options.env!) ? inEnvironment(after, options.env) : after);
  const pairs = environments.map((env) => [payloadIn(before, env), payloadIn(after, env)] as const);
  const attributes = attributesOf(after);
  const users = options.users === undefined ? undefined : givenUsers(options.users, pairs, attributes);

  const flags = pairs.flatMap((payloads, index) =>
    compare(payloads, { users, sample: options.sample, attributes }).map((impact) => ({
      env: environments[index],
      ...impact,
    })),
  );
  const ok = !flags.some(({ experiments }) => experiments.some(({ switched }) => switched));
  if (options.ci && !ok) process.exitCode = EXIT.findings;
  if (options.json) printJson({ ok, flags, ...problems });
  else console.log(describe(flags, options.users, options.markdown ? MARKDOWN : TEXT));
}

export const diffCommand = () =>
  withSourceOptions(
    defineCommand('diff', {
      summary: 'tell whom a change to the flags affects',
      examples: ['main:flags.yaml flags.yaml', 'origin/main:flags.yaml flags.yaml --users users.csv --markdown --ci'],
      exits: ['the flags were compared', 'a side is unreadable, or --ci met users who change variation'],
    }),
  )
    .argument('<old>', 'a flag file, an address, or a file at a git revision as in main:flags.yaml')
    .argument('<new>', 'the same')
    .option('--users <file>', 'contexts in JSON, JSON lines, YAML or CSV (default: generated from the rules)')
    .addOption(
      new Option('--sample <count>', `how many users to generate (default: up to ${SAMPLE.most})`)
        .argParser(parseSample)
        .conflicts('users'),
    )
    .option('--ci', 'fail if users in a running experiment change variation')
    .addOption(new Option('--markdown', 'print the report as Markdown').conflicts('json'))
    .option('--json', 'print the report as JSON')
    .action(diff);
