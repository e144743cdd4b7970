import type { FlagKey, Flags } from 'halyard-flags';

/** Options of `precompute`. */
export interface PrecomputeOptions {
  /** The flags that the pages read. */
  keys: readonly FlagKey[];
  /** The pages' public paths. One that ends in `/*` also covers all below it. */
  paths: readonly string[];
  /** Signs the codes: at least 16 characters, the same in the build and on the server. */
  secret: string | undefined;
  /** The values that a flag can have. Default: those in its rules; without rules, `true` and `false`. */
  values?: { readonly [K in FlagKey]?: readonly Flags[K][] | undefined } | undefined;
  /** The most combinations of values. Default: 64. */
  maxVariants?: number | undefined;
  /** The folder that holds `[code]`, as a path. The middleware closes it to visitors. Default: `/variants`. */
  base?: string | undefined;
}

const isTexts = (list: unknown, pattern: RegExp) =>
  Array.isArray(list) && list.length > 0 && list.every((item) => typeof item === 'string' && pattern.test(item));

/** Fills in the defaults, and throws if an option is wrong. */
export function checkOptions(options: PrecomputeOptions) {
  const { keys, paths, secret, values = {}, maxVariants = 64, base = '/variants' } = options;
  const refuse = (problem: string) => new TypeError(`precompute: ${problem}.`);
  if (!isTexts(keys, /./)) throw refuse('`keys` must list at least one flag');
  if (!isTexts(paths, /^(?=\/)[^*?#:]*(\/\*)?$/)) {
    throw refuse('`paths` must list paths such as "/pricing" or "/blog/*"');
  }
  if (typeof secret !== 'string' || secret.length < 16) {
    throw refuse('`secret` must have at least 16 characters. Is its variable set, also for the build?');
  }
  const declared = Object.entries(values).filter(([, listed]) => listed !== undefined);
  for (const [key, listed] of declared) {
    if (!keys.includes(key)) throw refuse(`\`values\` has "${key}", which is not in \`keys\``);
    if (!Array.isArray(listed) || !listed.length) throw refuse(`\`values\` must have a list for "${key}"`);
  }
  if (!Number.isInteger(maxVariants) || maxVariants < 1) throw refuse('`maxVariants` must be a whole number above 0');
  if (!/^(\/[\w-]+)+$/.test(base)) throw refuse('`base` must be a path such as "/variants"');
  return {
    keys: [...new Set(keys)].sort(),
    paths,
    secret,
    declared: new Map(declared as [string, readonly unknown[]][]),
    maxVariants,
    base,
  };
}

export type Settings = ReturnType<typeof checkOptions>;
