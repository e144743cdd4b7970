import { equal, type Evaluation, type ValueType } from '../../../rules/src';
import type { Feature } from '../contract/feature';
import { privateCopy } from '../support/copy';
import type { Changed } from '../support/emitter';
import { bareValue, fallbackFeature, fits, toFeature } from './feature';

/** One flag's remembered result. */
export interface Slot {
  readonly key: string;
  evaluation: Evaluation;
  /** The backend's own value, which the app never gets if it is an object. */
  value: unknown;
  /** Made when it is first asked for, as most reads want only the value. */
  feature: Feature | undefined;
  /** The features of reads whose fallback the value did not fit. */
  fallbacks: Feature[] | undefined;
  /** The result is current while this equals the table's epoch. */
  epoch: number;
  /** How often the result has changed. */
  revision: number;
  /** Whether the evaluation's effects have been handed on. */
  counted: boolean;
  /** Whether the app has ever used the flag. */
  used: boolean;
}

/** Remembers results, evaluates again only when asked, and keeps the identity of whatever came out equal. */
export interface Results {
  readonly main: Map<string, Slot>;
  /** Backends whose results depend on the read's type get a table for each other type. */
  others?: Partial<Record<ValueType, Map<string, Slot>>>;
  epoch: number;
  evaluate(key: string, type: ValueType): Evaluation;
}

const MAX_FALLBACKS = 16;

export const createResults = (evaluate: Results['evaluate']): Results => ({ main: new Map(), epoch: 0, evaluate });

/** A feature that shares nothing with the backend, and so nothing with another reader. */
const ownFeature = ({ key, evaluation, value }: Slot) => privateCopy(toFeature(key, evaluation, value));

/** The slot's feature for a read with this fallback: the same object for an equal fallback. */
export function featureFor(slot: Slot, fallback?: unknown): Feature {
  slot.feature ??= ownFeature(slot);
  if (fits(slot.value, fallback)) return slot.feature;
  const known = (slot.fallbacks ??= []);
  for (const feature of known) if (equal(feature.value, fallback)) return feature;
  const feature = fallbackFeature(slot.feature, fallback);
  if (known.push(feature) > MAX_FALLBACKS) known.shift();
  return feature;
}

/** The value of `featureFor`. */
export const valueFor = (slot: Slot, fallback: unknown) =>
  typeof slot.value !== 'object' && fits(slot.value, fallback) ? slot.value : featureFor(slot, fallback).value;

function renew(slot: Slot, evaluation: Evaluation, epoch: number) {
  const { feature: before, value } = slot;
  slot.evaluation = evaluation;
  slot.value = bareValue(evaluation);
  slot.epoch = epoch;
  slot.counted = false;
  if (before ? equal(toFeature(slot.key, evaluation, slot.value), before) : equal(slot.value, value)) return;
  slot.revision++;
  slot.feature = before && equal(slot.value, before.value) ? { ...ownFeature(slot), value: before.value } : undefined;
  slot.fallbacks = undefined;
}

/** A flag's current result. With `inPassing`, a new one is remembered only if it has an identity or effects to keep. */
export function slotOf(results: Results, key: string, type: ValueType, inPassing?: boolean): Slot {
  const { epoch } = results;
  const table = type === 'boolean' ? results.main : ((results.others ??= {})[type] ??= new Map<string, Slot>());
  let slot = table.get(key);
  if (!slot) {
    const evaluation = results.evaluate(key, type);
    const value = bareValue(evaluation);
    slot = {
      key,
      evaluation,
      value,
      feature: undefined,
      fallbacks: undefined,
      epoch,
      revision: 0,
      counted: false,
      used: false,
    };
    if (!inPassing || typeof value === 'object' || evaluation.exposures) table.set(key, slot);
  } else if (slot.epoch !== epoch) {
    renew(slot, results.evaluate(key, type), epoch);
  }
  return slot;
}

/** Each table with its type. */
export const tablesOf = ({ main, others }: Results) =>
  Object.entries({ boolean: main, ...others }) as [ValueType, Map<string, Slot>][];

/** Marks these results as outdated, or all. */
export function outdate(results: Results, keys?: Changed) {
  if (!keys) results.epoch++;
  for (const key of keys ?? []) {
    const slot = results.main.get(key);
    if (slot) slot.epoch = -1;
  }
}

/** Notes a use of the result, and whether its effects have been handed on. */
export function markUsed(slot: Slot, counted: boolean) {
  slot.used = true;
  slot.counted = counted;
}
