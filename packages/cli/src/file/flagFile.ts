import { readFileSync, statSync } from 'node:fs';
import { checkPayload, isRecord, own, toPayload, type FlagDefinition, type Payload } from '../../../rules/src';
import { MAX_NESTING, walk } from '../../../rules/src/json';
import { MAX_BYTES } from '../../../transport/src';
import { causeOf, codeOf, Failure } from '../failure';
import { readForeign, type Foreign } from '../foreign';
import { BrokenFlags, locator, type Place, type Problem } from '../problem';
import { decode, type Encoding } from './encoding';
import { parseJson } from './json';
import { blamePasting } from './pasted';
import { Mistake, tooDeep, tooLarge, trail, type Path, type TreeNode } from './tree';
import { parseYaml } from './yaml';

/** What a flag file may say about a flag, for its team. None of it is sent to clients. */
export const NOTE_FIELDS = ['description', 'owner', 'category', 'status', 'expires'] as const;

export type Flag = FlagDefinition & Partial<Record<(typeof NOTE_FIELDS)[number], string>> & { environments?: unknown };

/** A flag file that could be read. Until it is checked, its values may have any shape. */
export interface FlagFile {
  /** The path or address, as the user gave it. */
  name: string;
  format: 'json' | 'yaml';
  encoding: Encoding;
  text: string;
  root: TreeNode;
  /** Whether the flags are at the top level, with no `features` key. */
  bare: boolean;
  /** Set for another backend's document. Its flags are in `payload` too, with no values and no rules. */
  foreign?: Foreign | undefined;
  /** The names that the file declares. */
  environments: string[];
  /** The selected environment. Without one, `payload` has the flags as they are written. */
  env?: string | undefined;
  payload: Payload & { features: Readonly<Record<string, Flag>> };
  /** The mistakes that did not stop the reading. */
  problems: Problem[];
  /** Where a path's key or value is written; failing that, its nearest parent. */
  place(path: Path, part?: 'key' | 'value'): Place;
}

/** The path of a flag in its file. */
export const flagPath = (file: FlagFile, key: string): Path =>
  file.foreign?.flags.get(key)?.path ?? (file.bare ? [key] : ['features', key]);

function formatOf(name: string, text: string): FlagFile['format'] {
  if (/\.ya?ml$/i.test(name)) return 'yaml';
  return /\.json[c5]?$/i.test(name) || /^\s*[{/]/.test(text) ? 'json' : 'yaml';
}

const toProblem = ({ code, message, fix }: Mistake, place: Place): Problem => ({
  ...place,
  severity: 'error',
  code,
  message,
  fix,
});

/** Refuses a file by its size alone. */
function checkSize(name: string, bytes: number) {
  if (bytes <= MAX_BYTES) return;
  throw new BrokenFlags([toProblem(tooLarge(0, 'The file is'), { file: name, line: 1, column: 1 })]);
}

function checkOutline({ value, start, children }: TreeNode) {
  if (!isRecord(value)) {
    const fix = 'Write each flag as a key with a value, such as "new-checkout": true.';
    throw new Mistake(start, 'structure', 'The file must hold an object of flags.', fix);
  }
  const encrypted = children?.get('encryptedFeatures');
  if (encrypted)
    throw new Mistake(encrypted.at, 'structure', 'These flags are encrypted.', 'Use the file they were built from.');
  if (!children?.has('features')) return;
  for (const [field, { at, node }] of children) {
    try {
      checkPayload({ features: {}, [field]: node.value });
    } catch (error) {
      throw new Mistake(at, 'structure', `${causeOf(error)}.`, 'Correct it; an empty object is written {}.');
    }
  }
}

/** A bare map has fewer levels around its flags than the parsers allow for. */
function checkNesting({ children }: TreeNode, { features }: Payload) {
  for (const [key, { at, node }] of children ?? []) {
    if (node.depth > MAX_NESTING && !walk(own(features, key))) throw tooDeep(at);
  }
}

function foreignPayload({ flags }: Foreign): FlagFile['payload'] {
  const notes = Array.from(flags, ([key, { description }]) => [
    key,
    typeof description === 'string' ? { description } : {},
  ]);
  return { features: Object.fromEntries(notes) as Record<string, Flag> };
}

/** Finds the flags in a parsed text. Throws a `Mistake`. */
export function fromTree(
  parsed: Pick<FlagFile, 'name' | 'format' | 'encoding' | 'text' | 'root' | 'problems'>,
): FlagFile {
  const { name, format, encoding, text, root, problems } = parsed;
  const locate = locator(name, text);
  const place: FlagFile['place'] = (path, part = 'key') => {
    const child = trail(root, path).at(-1);
    return locate(part === 'value' && child ? child.node.start : (child?.at ?? root.start));
  };
  const file = { name, format, encoding, text, root, problems, place };
  // The pointer to the JSON Schema is for editors, and is no flag.
  if (root.children?.delete('$schema')) delete (root.value as { $schema?: unknown }).$schema;
  const foreign = readForeign(root.value);
  if (foreign) return { ...file, bare: false, foreign, environments: [], payload: foreignPayload(foreign) };

  checkOutline(root);
  const payload = toPayload(root.value);
  checkNesting(root, payload);
  const bare = !root.children?.has('features');
  const declared = bare ? undefined : root.children?.get('environments')?.node.value;
  const environments = Array.isArray(declared) ? [...new Set(declared.filter((it) => typeof it === 'string'))] : [];
  return { ...file, bare, environments, payload };
}

/** Throws `BrokenFlags` if the bytes cannot be read as flags. */
export function parseFlagFile(name: string, bytes: Buffer): FlagFile {
  const { text, encoding, invalidAt } = decode(bytes);
  const locate = locator(name, text);
  const format = formatOf(name, text);
  const problems: Problem[] = [];
  const report = (mistake: Mistake) => void problems.push(toProblem(mistake, locate(mistake.offset)));
  try {
    if (invalidAt !== undefined) {
      throw new Mistake(
        invalidAt,
        'encoding',
        'This character is not UTF-8 or UTF-16 text.',
        'Save the file as UTF-8.',
      );
    }
    const root = (format === 'json' ? parseJson : parseYaml)(text, report);
    return fromTree({ name, format, encoding, text, root, problems });
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    report(blamePasting(text, error));
    throw new BrokenFlags(problems);
  }
}

export function readBytes(
  path: string,
  ifMissing = ' Check the path, or start a flag file with "halyard init".',
): Buffer {
  try {
    checkSize(path, statSync(path).size);
    return readFileSync(path);
  } catch (error) {
    if (error instanceof Failure) throw error;
    const advice = codeOf(error) === 'ENOENT' ? ifMissing : '';
    throw new Failure(`Cannot read ${path}: ${causeOf(error)}.${advice}`);
  }
}

export const isAddress = (source: string) => /^https?:\/\//i.test(source);

export function readFlagFile(path: string): FlagFile {
  if (isAddress(path))
    throw new Failure('This command takes a file. Only eval, types, scan and diff also take an address.');
  return parseFlagFile(path, readBytes(path));
}

/** For a command that needs Halyard's rules. */
export function expectOwnFormat(file: FlagFile, command: string): FlagFile {
  if (!file.foreign) return file;
  const readers = file.foreign.id === 'flagd' ? 'eval, types and scan' : 'types and scan';
  throw new Failure(
    `${file.name} is ${file.foreign.name}, and ${command} takes only Halyard's or GrowthBook's flags. Use it with ${readers}.`,
  );
}

/** The flags that an app reads: all but GrowthBook's internal ones. */
export const appFlags = (file: FlagFile) =>
  Object.entries<Flag>(file.payload.features).filter(([key]) => !/^\$(holdout|interleave):/.test(key));
