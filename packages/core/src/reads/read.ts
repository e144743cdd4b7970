import type { Feature } from '../contract/feature';
import { carryOut, hasEffects } from '../effects/carryOut';
import { isCounting } from '../state/session';
import { readSnapshot } from '../state/snapshot';
import { isLive } from '../state/user';
import { emit } from '../support/emitter';
import { isPrerendering, whenOpened } from '../support/prerendering';
import type { Engine } from './engine';
import { fits, typeOf } from './feature';
import { runHooks } from './hooks';
import { featureFor, markUsed, slotOf, type Slot } from './results';
import { logIfUnlisted } from './unlisted';

/** Takes a read's answer from the result. */
export type Picker<T> = (slot: Slot, fallback: unknown) => T;

const typeFor = (engine: Engine, fallback: unknown) => (engine.isTyped ? typeOf(fallback) : 'boolean');

export const slotFor = (engine: Engine, key: string, fallback?: unknown) =>
  slotOf(engine.results, key, typeFor(engine, fallback));

/** A flag's result, with no effect. */
export const peek = (engine: Engine, key: string, fallback?: unknown) =>
  featureFor(slotFor(engine, key, fallback), fallback);

/** After a mismatch the user sees the fallback, not the variation. */
export const isMismatch = ({ value, evaluation }: Slot, fallback: unknown) =>
  value === null ? evaluation.errorCode === 'TYPE_MISMATCH' : !fits(value, fallback);

/**
 * Carries out the effects of using a result. While the user is not live, those of a direct read wait in the outbox.
 * Those of a `render` do not: its reader may have left by then, and else comes back.
 */
export function count(engine: Engine, slot: Slot, fallback: unknown, render?: boolean) {
  const { evaluation, used } = slot;
  const { user, snapshot } = engine.view;
  const counts = !isMismatch(slot, fallback) && isCounting(engine.session) && (!render || isLive(user));
  markUsed(slot, counts);
  if (counts && hasEffects(evaluation)) {
    const fromSnapshot = snapshot && readSnapshot(snapshot, slot.key, typeFor(engine, fallback)) === evaluation;
    carryOut(engine, user, evaluation, isLive, fromSnapshot);
    engine.leaveToBrowser?.(evaluation, slot.key);
  }
  if (engine.listedKeys && evaluation.errorCode === 'FLAG_NOT_FOUND') logIfUnlisted(engine, slot.key);
  if (!used) emit(engine.events, 'activity');
}

/** A read without hooks. Its answer is picked first, since an exposure's listener may change the result. */
function use<T>(
  engine: Engine,
  key: string,
  fallback: unknown,
  pick: Picker<T>,
  render?: boolean,
  inPassing?: boolean,
): T {
  const slot = slotOf(engine.results, key, typeFor(engine, fallback), inPassing);
  const answer = pick(slot, fallback);
  if (!slot.counted) count(engine, slot, fallback, render);
  return answer;
}

/** Hooks are how vendors and analytics count reads, so none runs where nobody is looking. */
export const hasHooks = ({ shared, isUnseen }: Engine) =>
  (shared.hooks.length > 0 || !!shared.connection.hooks?.length) && !isUnseen;

function useWithHooks<T>(engine: Engine, key: string, fallback: unknown, pick: Picker<T>, render?: boolean): T {
  const { hooks, logger, connection } = engine.shared;
  const providerMetadata = { name: connection.name ?? 'halyard' };
  const about = {
    flagKey: key,
    defaultValue: fallback ?? null,
    flagValueType: typeOf(fallback),
    context: engine.view.user.context,
    logger,
    providerMetadata,
    clientMetadata: { providerMetadata },
    valueOnly: pick !== featureFor,
    reader: engine.face,
  };
  let answer: T;
  function pickBoth(slot: Slot): Feature {
    answer = pick(slot, fallback);
    return featureFor(slot, fallback);
  }
  // A hook's own reads skip the hooks, or they would never end. Those of an exposure's listener are the app's.
  function readOutsideHooks() {
    engine.inHook = false;
    const feature = use(engine, key, fallback, pickBoth, render);
    engine.inHook = true;
    return feature;
  }
  function surround(read: () => Feature) {
    engine.inHook = true;
    runHooks([...hooks, ...(connection.hooks ?? [])], about, read, engine.events.report);
    engine.inHook = false;
  }
  if (isPrerendering()) {
    const feature = use(engine, key, fallback, pickBoth, render);
    whenOpened(() => surround(() => feature));
  } else {
    surround(readOutsideHooks);
  }
  return answer!;
}

/** A read, between the hooks' stages and with its effects. */
export const read = <T>(engine: Engine, key: string, fallback: unknown, pick: Picker<T>, render?: boolean): T =>
  hasHooks(engine) && !engine.inHook
    ? useWithHooks(engine, key, fallback, pick, render)
    : use(engine, key, fallback, pick, render, engine.isCheap && pick !== featureFor);
