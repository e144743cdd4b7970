import type { Evaluation } from '../../../rules/src';
import { isUnnamed, type User } from '../state/user';
import { attempt } from '../support/attempt';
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

/** Whether a snapshot's effect for this unit is the user's. A backend may know the attribute by another name. */
function isFor(user: User, attribute: string, unit: unknown) {
  const { attributes } = user;
  const candidates = attribute in attributes ? [attributes[attribute]] : Object.values(attributes);
  return (
    isUnnamed(user) || !unit || candidates.some((value) => typeof value !== 'object' && String(value) === String(unit))
  );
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
      if (to.exposures.fire(exposure) && to.request) emit(events, 'exposure', exposure);
    }
  }

  if (waits) post(user, events.report, { isDue, send });
  else attempt(() => send(user), events.report);
}

export const hasEffects = ({ exposures, assignments }: Effects) => !!(exposures ?? assignments);
