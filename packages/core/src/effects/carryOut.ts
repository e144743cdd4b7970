import { isComposite, type Evaluation } from '../../../rules/src';
import { isUnnamed, type User } from '../state/user';
import { attempt } from '../support/attempt';
import { privateCopy } from '../support/copy';
import { emit, type Emitter } from '../support/emitter';
import type { Exposures } from './exposures';
import { post } from './outbox';
import { assign, type Sticky } from './sticky';

/** What using a result brings about. */
export type Effects = Pick<Evaluation, 'exposures' | 'assignments'>;

/** Where a client's or a reader's effects go. */
export interface Destination {
  readonly events: Emitter;
  readonly exposures: Exposures;
  readonly sticky: Sticky | undefined;
  /** Set for the reader of one request, whose listeners are apart from the client's. */
  readonly request: object | undefined;
}

/** Whether a snapshot's effect for this unit is the user's. A service may have its own name for the user's id. */
function isFor(user: User, attribute: string, unit: unknown) {
  if (isUnnamed(user) || !unit) return true;
  const { [attribute]: named, targetingKey, id } = user.attributes;
  return (named == null ? [targetingKey, id] : [named]).some((value) => `${value as string}` === `${unit as string}`);
}

/** Stores assignments and fires exposures, at once or as soon as that `isDue` for the user. */
export function carryOut(
  to: Destination,
  user: User,
  effects: Effects,
  isDue: (user: User) => boolean,
  fromSnapshot?: boolean,
) {
  const { events, sticky } = to;
  const waits = !isDue(user);

  function send(user: User) {
    for (const assignment of effects.assignments ?? []) {
      if (fromSnapshot && !isFor(user, assignment.attributeName, assignment.attributeValue)) continue;
      if (sticky) assign(sticky, user, assignment, fromSnapshot || waits);
    }
    for (const { experiment, result } of effects.exposures ?? []) {
      if (fromSnapshot && !isFor(user, result.hashAttribute, result.hashValue)) continue;
      const exposure = { experiment, result, context: user.context };
      // A listener may change the variation's value, as a reader may.
      if (isComposite(result.value)) Object.assign(exposure, privateCopy({ experiment, result }));
      if (to.exposures.fire(exposure) && to.request) emit(events, 'exposure', exposure);
    }
  }

  if (waits) post(user, events.report, { isDue, send });
  else attempt(() => send(user), events.report);
}

export const hasEffects = ({ exposures, assignments }: Effects) => !!(exposures ?? assignments);
