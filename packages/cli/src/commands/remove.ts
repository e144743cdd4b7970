import { resolve } from 'node:path';
import { equal, walk } from '../../../rules/src';
import { EXIT, Failure } from '../failure';
import { definitionsOf, envOption, inEnvironment } from '../file/environments';
import { readFlagFile, type FlagFile } from '../file/flagFile';
import { kindOf, valuesOf } from '../file/flagParts';
import { withoutFlag } from '../file/removeFlag';
import { formatPlace } from '../problem';
import { diffOf, writeAll, type Change } from '../remove/changes';
import { planRemoval } from '../remove/plan';
import { count, printable, printJson, quote } from '../text';
import { defineCommand } from './define';

interface Options {
  value: string;
  write?: boolean;
  flags?: string;
  env?: string;
  exclude?: string[];
  json?: boolean;
}

function parseValue(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Failure(`--value must be JSON, such as true or 20. For a text, write --value '${quote(text)}'.`);
  }
  const numbers = text.replace(/"(\\.|[^"\\])*"/g, '').match(/-?\d[\d.e+-]*/gi) ?? [];
  const changed = numbers.find(
    (each) => !Number.isFinite(Number(each)) || (/^-?\d+$/.test(each) && !Number.isSafeInteger(Number(each))),
  );
  if (changed) throw new Failure(`--value holds ${changed}, which is too large for a number. Write it as a text.`);
  if (!walk(value)) throw new Failure('--value is nested too deeply for a flag.');
  return value;
}

/** Refuses a value of another type than the flag's, and warns of one that the flag never has. */
function checkValue(file: FlagFile, key: string, value: unknown) {
  const values = definitionsOf(file, key).flatMap((flag) => valuesOf(flag).map((each) => each.value));
  if (value === null || !values.length) return;
  if (!values.some((each) => kindOf(each) === kindOf(value))) {
    throw new Failure(
      `--value ${quote(value)} is of another type than ${quote(key)}, which has values such as ${quote(values[0])}.`,
    );
  }
  if (!values.some((each) => equal(each, value)))
    console.error(`Warning: ${file.name} never gives ${quote(key)} the value ${quote(value)}.`);
}

/** The change that takes the flag's entry out of its file. */
function entryChange({ flags, env }: Options, key: string, value: unknown): Change | undefined {
  if (flags === undefined) {
    if (env !== undefined) throw new Failure('--env names an environment of a flag file. Add --flags <file>.');
    return undefined;
  }
  const file = readFlagFile(flags);
  const { text } = withoutFlag(file, key);
  checkValue(inEnvironment(file, env), key, value);
  return { file: flags, path: resolve(flags), before: file.text, after: text };
}

async function remove(key: string, dirs: string[], options: Options) {
  const { write = false, flags, exclude, json } = options;
  if (!key) throw new Failure('The key is empty.');
  const value = parseValue(options.value);
  const entry = entryChange(options, key, value);
  const roots = dirs.length ? dirs : ['.'];
  const { changes, left } = await planRemoval({ key, value, roots, exclude, flagFile: flags, asRewritten: write });
  if (entry && !left.length) changes.push(entry);
  const diffs = changes.map((change) => ({ file: change.file, diff: diffOf(change) }));
  if (write) writeAll(changes);
  if (left.length) process.exitCode = EXIT.findings;
  if (json)
    return printJson({
      ok: !left.length,
      written: write,
      changes: diffs,
      left,
      entry: entry ? (left.length ? 'kept' : 'removed') : null,
    });

  const files = count(changes.length, 'file');
  const outcome = !changes.length
    ? left.length
      ? 'No file changes.'
      : `Nothing reads ${quote(key)} in ${roots.join(', ')}.`
    : write
      ? `Changed ${files}.`
      : `Would change ${files}. Add --write to do so.`;
  const rest = left.length
    ? ` ${count(left.length, 'place')} left for you${entry ? `, so ${flags} keeps the flag` : ''}.`
    : '';
  const listed = left.map((each) => `${formatPlace(each)}: left: ${printable(each.reason)}\n`).join('');
  console.log([diffs.map(({ diff }) => diff).join(''), listed, outcome + rest].filter(Boolean).join('\n'));
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

export const removeCommand = () =>
  defineCommand('remove', {
    summary: 'rewrite the source as if a flag always had one value',
    examples: [
      'new-navigation src --value true',
      `checkout-layout src --value '"one-page"' --flags flags.yaml --write`,
    ],
    exits: ['nothing of the flag is left', 'some places are left, and listed'],
  })
    .argument('<key>', "the flag's key")
    .argument('[dirs...]', 'folders or files of source code (default: this folder)')
    .requiredOption('--value <json>', 'the value that the flag is to have for good')
    .option('--write', 'change the files; without it, only print the diff')
    .option('--flags <file>', "also remove the flag's entry from this flag file, if nothing is left")
    .addOption(envOption('any; --value is compared with it'))
    .option('--exclude <path>', 'skip this path, or anything of this name; * is any text; repeatable', collect)
    .option('--json', 'print the report as JSON')
    .action(remove);
