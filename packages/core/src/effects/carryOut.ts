import { isComposite } from '../../../rules/src';
import type { Exposure } from '../contract/events';
import { isUnnamed, type User } from '../state/user';
import { attempt } from '../support/attempt';
import { privateCopy } from '../support/copy';
import { emit, type Emitter } from '../support/emitter';
import { isPrerendering } from '../support/prerendering';
import { agreesWithStore, assign, type Effects } from './assignments';
import { fingerprintOf, type Exposures } from './exposures';
import { post } from './outbox';
import type { Sticky } from './sticky';

/** Where a client's or a reader's effects go. */
export interface Destination {
  readonly events: Emitter;
  readonly exposures: Exposures;
  readonly sticky: Sticky | undefined;
  /** Set for the reader of one request, whose listeners are apart from the client's. */
  readonly request: object | undefined;
  /** Set where nobody is looking, as for a prefetch or a crawler. Nothing is then counted or stored. */
  isUnseen: boolean;
  /** For a prefetch: passes what a read would have counted on to the browser, which counts it if the page is shown. */
  leaveToBrowser?: (effects: Effects, key?: string) => void;
  /** The exposures that a request's reader has given to a listener. */
  heard?: Exposure[];
  /** Their fingerprints, from when a snapshot has needed them. */
  fingerprints?: number[];
}

/** Whether a snapshot's effect for this unit is the user's. A service may have its own name for the user's id. */
function isFor(user: User, attribute: string, unit: unknown) {
  if (isUnnamed(user) || !unit) return true;
  const { [attribute]: named, targetingKey, id } = user.attributes;
  return (named == null ? [targetingKey, id] : [named]).some((value) => `${value as string}` === `${unit as string}`);
}

/** Those of a snapshot's effects that name this user. */
const effectsFor = (user: User, { assignments, exposures }: Effects): Effects => ({
  assignments: assignments?.filter(({ attributeName, attributeValue }) => isFor(user, attributeName, attributeValue)),
  exposures: exposures?.filter(({ result }) => isFor(user, result.hashAttribute, result.hashValue)),
});

function fire(to: Destination, user: User, { experiment, result }: NonNullable<Effects['exposures']>[number]) {
  const exposure = { experiment, result, context: user.context };
  // A listener may change the variation's value, as a reader may.
  if (isComposite(result.value)) Object.assign(exposure, privateCopy({ experiment, result }));
  const isNew = to.exposures.fire(exposure);
  if (!to.request) return;
  if (isNew) emit(to.events, 'exposure', exposure);
  // Where only the browser has a listener, the browser must still count it.
  if (!to.exposures.hasListener() && !to.events.listeners?.has('exposure')) return;
  const { fingerprints } = to;
  if (!fingerprints) (to.heard ??= []).push(exposure);
  else if (!fingerprints.includes(fingerprintOf(exposure))) fingerprints.push(fingerprintOf(exposure));
}

/**
 * Stores assignments and fires exposures, at once or as soon as that `isDue` for the user. Those of a sticky
 * experiment also wait for the store's answer, and are dropped if it has another variation: the unit was counted there.
 */
export function carryOut(
  to: Destination,
  user: User,
  effects: Effects,
  isDue: (user: User) => boolean,
  fromSnapshot?: boolean,
) {
  const { events, sticky } = to;
  if (to.isUnseen) return;
  const ownEffects = (user: User) => (fromSnapshot ? effectsFor(user, effects) : effects);

  /** Returns `false` if the store has yet to answer. */
  function send(user: User) {
    const own = ownEffects(user);
    const agrees = agreesWithStore(sticky, user, own, fromSnapshot);
    if (!agrees) return agrees === false;
    if (sticky && own.assignments) assign(sticky, user, own, fromSnapshot);
    for (const exposure of own.exposures ?? []) fire(to, user, exposure);
    return true;
  }

  if (isDue(user) && !isPrerendering() && attempt(() => send(user), events.report) !== false) return;
  const isAnswered = (user: User) =>
    attempt(() => agreesWithStore(sticky, user, ownEffects(user), fromSnapshot) === undefined) !== true;
  post(user, events.report, { isDue: (user) => isDue(user) && isAnswered(user), send });
}

export const hasEffects = ({ exposures, assignments }: Effects) => !!(exposures ?? assignments);
