import { equal, inspect, type FlagReader } from 'halyard-flags';
import { writeCode } from './code';
import type { Settings } from './options';

const distinct = (values: readonly unknown[]) =>
  values.filter((value, index) => values.findIndex((other) => equal(other, value)) === index);

/** The values that a flag can have. */
export const valuesOf = ({ declared }: Settings, flags: FlagReader, key: string) =>
  distinct((declared.get(key) ?? inspect(flags).values(key) ?? [false, true]).map((value) => value ?? null));

/** Each flag's values. It throws if they make too many variants. */
function valuesWithinCap(settings: Settings, flags: FlagReader) {
  const { keys, maxVariants } = settings;
  const lists = keys.map((key) => valuesOf(settings, flags, key));
  const count = lists.reduce((product, { length }) => product * length, 1);
  if (count <= maxVariants) return lists;
  const sizes = keys.map((key, index) => `"${key}" has ${lists[index]!.length}`).join(', ');
  throw new Error(
    `precompute: the flags' values make ${count} variants, and \`maxVariants\` is ${maxVariants}: ${sizes}.`,
  );
}

function codeOf(settings: Settings, values: readonly unknown[]) {
  const code = writeCode(settings, values);
  if (code) return code;
  throw new Error(`precompute: ${settings.keys.length} flags do not fit into a path. Use fewer \`keys\`.`);
}

/** The code of the variant that has no flags, for when there are none to be had. */
export const blankCode = (settings: Settings) => codeOf(settings, []);

const hasFlags = ({ status }: FlagReader) => status === 'ready' || status === 'stale';

/** The codes to build. While the flag service is down, only those that `values` alone tells are known. */
export function allCodes(settings: Settings, flags: FlagReader): string[] {
  if (!hasFlags(flags) && settings.declared.size < settings.keys.length) return [blankCode(settings)];
  const combinations = valuesWithinCap(settings, flags).reduce<unknown[][]>(
    (starts, values) => starts.flatMap((start) => values.map((value) => [...start, value])),
    [[]],
  );
  return [...combinations.map((values) => codeOf(settings, values)), blankCode(settings)];
}

/** A flag's result, whatever its type. A backend may answer only the reads that ask for the right one. */
function resultOf(flags: FlagReader, key: string) {
  const results = [null, '', 0, {}].map((fallback) => flags.peek(key, fallback));
  return results.find(({ errorCode }) => errorCode !== 'TYPE_MISMATCH') ?? results[0]!;
}

/** The code of one visitor's variant. What would break the cap is left out, and so is read in the browser. */
export function visitorCode(settings: Settings, flags: FlagReader, complain: (message: string) => void): string {
  try {
    const lists = valuesWithinCap(settings, flags);
    const values = settings.keys.map((key, index) => {
      const { value, errorCode, source } = resultOf(flags, key);
      if (errorCode === 'PROVIDER_NOT_READY') return undefined;
      if (errorCode || value === null) return null;
      // The listed object has its keys in the order that the built code has.
      const listed = lists[index]!.find((known) => equal(known, value));
      if (listed !== undefined || source === 'override') return listed ?? value;
      complain(`precompute: "${key}" has a value that is not in its \`values\`, so its pages are served without it.`);
      return undefined;
    });
    return codeOf(settings, values);
  } catch (thrown) {
    complain(`${(thrown as Error).message} Its pages are served without flags.`);
    return blankCode(settings);
  }
}
