import type { ValueType } from '../../../rules/src';
import type { Snapshot } from '../contract/snapshot';
import { tablesOf, toEntry } from '../state/snapshot';
import { attempt } from '../support/attempt';
import { setMember } from '../support/copy';
import type { Engine } from './engine';
import { countingOf, isCountable } from './forBrowser';
import { slotOf } from './results';

/** The known flags. */
export function keysOf({ view, overrides }: Engine) {
  const served = attempt(() => view.flags?.keys()) ?? [];
  if (!view.snapshot && !overrides.size) return [...served];
  return [...new Set([...served, ...Object.keys(view.snapshot?.flags ?? {}), ...overrides.keys()])];
}

export function dehydrate(engine: Engine, chosen?: readonly string[]): Snapshot {
  const { status } = engine.face;
  const { url, forceByQuery } = engine.experiments;
  // While reconciling, the results at hand are the previous user's.
  const reconciling = status === 'reconciling';
  const keys = reconciling ? [] : (chosen ?? keysOf(engine));
  let hasExposures = false;
  function table(type: ValueType) {
    const entries = {};
    for (const key of keys) {
      const { evaluation } = slotOf(engine.results, key, type, engine.isCheap);
      const countable = isCountable(engine, evaluation);
      hasExposures ||= !!evaluation.exposures;
      setMember(
        entries,
        key,
        toEntry(countable ? evaluation : { ...evaluation, exposures: undefined, assignments: undefined }),
      );
    }
    return entries;
  }
  return {
    version: 1,
    status: reconciling ? 'initializing' : status,
    ...tablesOf(table, engine.isTyped),
    ...((chosen ?? engine.view.snapshot?.partial) && { partial: true }),
    ...(url && { address: { url, forceByQuery: forceByQuery === true } }),
    ...countingOf(engine, chosen, hasExposures),
  };
}
