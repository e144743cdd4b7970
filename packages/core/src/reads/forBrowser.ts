// What a server's snapshot tells the browser to count, and not to count again.
import type { Shown, Snapshot } from '../contract/snapshot';
import { restsOnStore, type Effects } from '../effects/assignments';
import { hasEffects } from '../effects/carryOut';
import { fingerprintOf } from '../effects/exposures';
import { toEntry } from '../state/snapshot';
import type { Engine } from './engine';

/** Whether the browser may count these effects: not if the sticky store has another variation, or did not say in time. */
export const isCountable = ({ sticky, view }: Engine, effects: Effects) => restsOnStore(sticky, view.user, effects);

/** Adds what has effects to a list, once, and without its rules. */
export function addShown(list: Map<string, Shown>, { key, exposures, assignments }: Shown) {
  if (!hasEffects({ exposures, assignments })) return list;
  const entry = { ...(key !== undefined && { key }), ...toEntry({ exposures, assignments }) };
  return list.set(JSON.stringify(entry), entry);
}

/**
 * Makes a prefetch's direct reads part of what its snapshots list as shown. Loaders run side by side, so a read that
 * comes after a snapshot was taken is still added to that snapshot's list.
 */
export function listDirectReads(engine: Engine) {
  const shown = (engine.shown ??= new Map<string, Shown>());
  const refreshers: (() => void)[] = (engine.shownLists = []);
  engine.leaveToBrowser = ({ exposures, assignments }, key) => {
    if (isCountable(engine, { exposures, assignments })) addShown(shown, { key, exposures, assignments });
    for (const refresh of refreshers) refresh();
  };
}

/** The snapshot's fields on counting. `hasExposures` says whether its flags have any. */
export function countingOf(engine: Engine, chosen: readonly string[] | undefined, hasExposures: boolean) {
  const shown: Shown[] = [];
  function refresh() {
    const all = [...(engine.shown?.values() ?? [])];
    shown.splice(0, Infinity, ...all.filter(({ key }) => !chosen || !key || chosen.includes(key)));
  }
  refresh();
  engine.shownLists?.push(refresh);
  // This list is the reader's own, for the same reason.
  if (engine.request && (hasExposures || engine.heard) && !engine.isUnseen) {
    engine.fingerprints ??= [...new Set(engine.heard?.map(fingerprintOf))];
  }
  return {
    ...((shown.length > 0 || engine.shownLists) && { shown }),
    ...(engine.fingerprints && { counted: engine.fingerprints }),
    ...(engine.request?.purpose === 'crawler' && { crawler: true }),
  };
}

/** Takes in what a server's snapshot says is not to be counted. */
export function skipCounted(engine: Engine, { counted, crawler }: Snapshot) {
  if (engine.request) return;
  if (Array.isArray(counted)) engine.exposures.skip(counted as number[]);
  if (crawler === true) engine.isUnseen = true;
}
