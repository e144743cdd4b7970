import type { Evaluation, FlagSet, ValueType } from 'halyard-flags';

/** Flags from an object with one entry for each. `typed` says that `evaluate` depends on the read's type. */
export const table = <Entry>(
  entries: Readonly<Record<string, Entry>>,
  evaluate: (entry: Entry, type: ValueType) => Evaluation,
  typed?: boolean,
): FlagSet => ({
  typed,
  keys: () => Object.keys(entries),
  evaluate: (key, _subject, type) => (Object.hasOwn(entries, key) ? evaluate(entries[key]!, type) : undefined),
});

/** A flag that is a switch or a variant's name, and may carry a payload, as a read of this type sees it. */
export function switchOrVariant(state: boolean | string, payload: unknown, type: ValueType): Evaluation {
  const variant = typeof state === 'string' ? state : undefined;
  const value = type === 'boolean' ? state : ((type === 'string' ? variant : undefined) ?? payload);
  return { value, variant, reason: variant ? 'SPLIT' : state ? 'TARGETING_MATCH' : 'DISABLED' };
}
