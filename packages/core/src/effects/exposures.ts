import { fnv } from '../../../rules/src';
import type { Exposure } from '../contract/events';
import { attempt } from '../support/attempt';
import { emit, type Emitter } from '../support/emitter';
import { createFirstTimeTest, variationOf } from './fired';

const BUFFERED = 500;

/** What tells exposures apart, as a number. It can go into a page without naming an experiment that the page lacks. */
export function fingerprintOf({ experiment, result }: Exposure) {
  const { key, phase, bucketVersion } = experiment;
  const { hashAttribute, hashValue } = result;
  const parts = [key, phase, bucketVersion || 0, hashAttribute, hashValue, variationOf(experiment, result)];
  // A malformed rule's `tracks` may hold values that cannot become text.
  return fnv(attempt(() => parts.join()) ?? '');
}

export type Exposures = ReturnType<typeof createExposures>;

/** Fires each exposure once, for a client and all its readers, and keeps those that no listener has heard. */
export function createExposures(events: Emitter) {
  const isNew = createFirstTimeTest();
  const latest: Exposure[] = [];
  const countedByServer = new Set<number>();
  let unheard = 0;
  const hasListener = () => !!events.listeners?.has('exposure');

  function catchUp() {
    if (!unheard || !hasListener()) return;
    const batch = latest.slice(-unheard);
    unheard = 0;
    for (const exposure of batch) emit(events, 'exposure', exposure);
  }

  return {
    latest,
    catchUp,
    hasListener,
    /** Keeps the exposures that a server has counted from firing here. */
    skip: (fingerprints: readonly number[]) => fingerprints.forEach((fingerprint) => countedByServer.add(fingerprint)),
    /** Returns whether the exposure was new. */
    fire(exposure: Exposure) {
      if (!isNew(exposure) || (countedByServer.size && countedByServer.has(fingerprintOf(exposure)))) return false;
      if (latest.push(exposure) > BUFFERED) latest.shift();
      unheard++;
      catchUp();
      emit(events, 'activity');
      return true;
    },
  };
}
