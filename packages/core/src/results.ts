import { equal, type Evaluation, type ValueType } from '../../rules/src';
import { bareValue, fallbackFeature, fits, toFeature, typeOf, type Feature } from './feature';

/** One flag's remembered result. */
export interface Slot {
  key: string;
  evaluation: Evaluation;
  value: unknown;
  /** Made when it is first asked for, as most reads want only the value. */
  feature: Feature | undefined;
  /** The features of reads whose fallback the value did not fit. */
  fallbacks: Feature[] | undefined;
  /** The result is current while this equals the table's epoch. */
  epoch: number;
  /** How often `feature` has changed. */
  revision: number;
  /** Whether the evaluation's exposures and assignments have been carried out. */
  committed: boolean;
  /** Whether the app has ever used the flag. */
  used: boolean;
}

const MAX_FALLBACKS = 16;

/** The slot's feature for a read with this fallback: the same object for an equal fallback. */
export function featureFor(slot: Slot, fallback?: unknown): Feature {
  slot.feature ??= toFeature(slot.key, slot.evaluation, slot.value);
  if (fits(slot.value, fallback)) return slot.feature;
  const known = (slot.fallbacks ??= []);
  for (const feature of known) if (equal(feature.value, fallback)) return feature;
  const feature = fallbackFeature(slot.feature, fallback);
  if (known.push(feature) > MAX_FALLBACKS) known.shift();
  return feature;
}

/** The value of `featureFor`. */
export const valueFor = (slot: Slot, fallback: unknown) =>
  fits(slot.value, fallback) ? slot.value : featureFor(slot, fallback).value;

/** Remembers results, evaluates again only when asked, and keeps the identity of whatever came out equal. */
export function createResults(evaluate: (key: string, type: ValueType) => Evaluation) {
  const main = new Map<string, Slot>();
  // Backends whose results depend on the read's type get a table for each.
  const tables: Partial<Record<ValueType, Map<string, Slot>>> = { boolean: main };
  let typed: boolean | undefined;
  let epoch = 0;

  function renew(slot: Slot, key: string, type: ValueType) {
    const before = featureFor(slot);
    const evaluation = (slot.evaluation = evaluate(key, type));
    const value = bareValue(evaluation);
    if (!equal(value, slot.value)) slot.value = value;
    const feature = toFeature(key, evaluation, slot.value);
    slot.epoch = epoch;
    slot.committed = false;
    if (equal(feature, before)) return;
    slot.feature = feature;
    slot.fallbacks = undefined;
    slot.revision++;
  }

  function slotOf(key: string, type: ValueType): Slot {
    const table = type === 'boolean' ? main : (tables[type] ??= new Map<string, Slot>());
    let slot = table.get(key);
    if (!slot) {
      const evaluation = evaluate(key, type);
      slot = {
        key,
        evaluation,
        value: bareValue(evaluation),
        feature: undefined,
        fallbacks: undefined,
        epoch,
        revision: 0,
        committed: false,
        used: false,
      };
      table.set(key, slot);
    } else if (slot.epoch !== epoch) {
      renew(slot, key, type);
    }
    return slot;
  }

  return {
    tables,
    slotOf,
    slotFor: (key: string, fallback: unknown) => slotOf(key, typed ? typeOf(fallback) : 'boolean'),

    /** A number that grows whenever the flag's result changes, for any type that it has been read as. */
    revision(key: string) {
      let sum = slotOf(key, 'boolean').revision;
      for (const type of ['string', 'number', 'object'] as const) {
        if (tables[type]?.has(key)) sum += slotOf(key, type).revision;
      }
      return sum;
    },

    /** Marks these results as outdated, or all. */
    invalidate(isTyped: boolean | undefined, keys?: Iterable<string>) {
      typed = isTyped;
      if (!keys) epoch++;
      for (const key of keys ?? []) {
        const slot = main.get(key);
        if (slot) slot.epoch = -1;
      }
    },
  };
}
