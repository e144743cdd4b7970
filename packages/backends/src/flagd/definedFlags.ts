import { equal, expectType, type FlagSet, isRecord } from '../../../rules/src';
import { namedEntries } from '../http';
import { field } from './field';
import { compileFlag, type Flag, type Shared } from './flag';

/** The flags of one definition file. */
export interface DefinedFlags extends FlagSet {
  readonly definitions: ReadonlyMap<string, unknown>;
  readonly shared: Shared;
  /** The flags whose rules have read the clock. */
  readonly timed: ReadonlySet<string>;
}

/** `flags` is a map by key, or a list of flags that each have a `key`. In YAML it may be left empty. */
function byKey(flags: unknown): Map<string, unknown> {
  if (isRecord(flags) || flags === null) return new Map(Object.entries(flags ?? {}));
  if (!Array.isArray(flags)) throw new Error('a flagd definition needs a "flags" object');
  return new Map(namedEntries(flags, 'key').map((flag) => [flag.key, flag]));
}

/** Checks the outline of a parsed definition file, and throws if it is wrong. Each flag is compiled on first use. */
export function definedFlags(file: unknown): DefinedFlags {
  const definitions = byKey(field(file, 'flags'));
  const shared = { evaluators: field(file, '$evaluators') ?? {}, metadata: field(file, 'metadata') ?? {} } as Shared;
  expectType(shared.evaluators, 'object', '$evaluators');
  expectType(shared.metadata, 'object', 'metadata');
  const compiled = new Map<string, Flag>();
  const timed = new Set<string>();

  return {
    definitions,
    shared,
    timed,
    keys: () => [...definitions.keys()],

    evaluate(key, { context }) {
      if (!definitions.has(key)) return undefined;
      const flag = compiled.get(key) ?? compileFlag(key, definitions.get(key), shared);
      compiled.set(key, flag);
      return flag(context, () => {
        timed.add(key);
        return Math.floor(Date.now() / 1000);
      });
    },

    values(key) {
      const variants = field(definitions.get(key), 'variants');
      return isRecord(variants) ? Object.values(variants) : undefined;
    },

    diff(previous: Partial<DefinedFlags>) {
      const before = previous.definitions;
      if (!before || !equal(shared, previous.shared)) return undefined;
      const keys = [...definitions.keys(), ...before.keys()];
      const changed = keys.filter((key) => !equal(definitions.get(key), before.get(key)));
      return new Set([...changed, ...(previous.timed ?? [])]);
    },
  };
}
