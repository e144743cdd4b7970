import { isRecord } from '../../../rules/src';
import { showProblems } from '../check/show';
import { createAnswerer, flagdAnswerer, type Answer } from '../explanation';
import { causeOf, EXIT, Failure } from '../failure';
import { expectEnvironment, writtenFlags } from '../file/environments';
import { appFlags, expectOwnFormat } from '../file/flagFile';
import { withPrerequisites } from '../file/flagParts';
import { loadFlags, withSourceOptions, type SourceOptions } from '../file/source';
import { suggest } from '../suggest';
import { literal, printable, printJson, quote } from '../text';
import { defineCommand } from './define';

interface Options extends SourceOptions {
  context?: string;
  url?: string;
  json?: boolean;
}

function parseContext(text = '{}') {
  let context: unknown;
  let cause = '';
  try {
    context = JSON.parse(text);
  } catch (error) {
    cause = ` (${causeOf(error)})`;
  }
  if (isRecord(context)) return context;
  throw new Failure(`--context must be a JSON object${cause}. Write it like --context '{"id":"u1"}'.`);
}

function reasons({ key, value, why, rules }: Answer) {
  const steps = rules.map(({ index, id, kind, outcome, message }) => {
    return `  rule ${index + 1} (${kind}${id ? ` ${quote(id)}` : ''}): ${outcome}, ${message}`;
  });
  const decided = rules.some(({ outcome }) => outcome === 'applied' || outcome === 'blocked');
  return [`${key} is ${quote(value)}`, ...steps, ...(decided ? [] : [`  ${why}`])].map(printable).join('\n');
}

async function evaluate(source: string, key: string | undefined, options: Options) {
  const context = parseContext(options.context);
  const file = expectEnvironment(await loadFlags(source, options));
  const answer =
    file.foreign?.id === 'flagd'
      ? flagdAnswerer(file.root.value, context)
      : createAnswerer(expectOwnFormat(file, 'eval').payload, context, options.url);
  const known = appFlags(file).map(([name]) => name);
  if (key !== undefined && !Object.hasOwn(file.payload.features, key)) {
    const fix = Object.hasOwn(writtenFlags(file), key)
      ? `It has a value only in other environments than ${quote(file.env)}.`
      : suggest(key, known, 'Leave the key out to see every flag.');
    throw new Failure(`${file.name} has no flag ${quote(key)}. ${fix}`, EXIT.findings);
  }

  const problems = showProblems(file, key === undefined ? undefined : withPrerequisites([key], [file.payload]));
  const answers = (key === undefined ? known : [key]).map(answer);
  if (answers.some(({ error }) => error)) process.exitCode = EXIT.findings;
  if (options.json) return printJson({ ...(key === undefined ? { flags: answers } : answers[0]), ...problems });
  if (answers.length) console.error(answers.map(reasons).join('\n'));
  if (key === undefined) printJson(Object.fromEntries(answers.map((each) => [each.key, each.value])));
  else console.log(literal(answers[0]?.value));
}

export const evalCommand = () =>
  withSourceOptions(
    defineCommand('eval', {
      summary: "print a user's value on standard output, and why on standard error",
      examples: [`flags.yaml new-navigation --context '{"id":"u1","plan":"pro"}'`],
      exits: ['the value was printed', 'the flags are unreadable, or this one is unknown or malformed'],
    }),
    'none; a file that has them needs one',
  )
    .argument('<source>', 'a flag file, or the address of a payload')
    .argument('[key]', 'the flag (default: all)')
    .option('-c, --context <json>', "the user's attributes (default: {})")
    .option('--url <url>', 'force variations by this address, as in ?experiment=1')
    .option('--json', 'print the value and the reasons together, as JSON')
    .action(evaluate);
