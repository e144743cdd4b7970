import type { FlagReader } from '../contract/api';
import { engineOf, evaluate, type Engine } from '../reads/engine';
import { createResults } from '../reads/results';
import { offerSnapshot } from '../state/identity';
import { change, type Session } from '../state/session';
import { isSnapshot } from '../state/snapshot';
import { PENDING } from '../state/user';
import { isPromise } from '../support/attempt';
import { applyContext, isAdopted, isNewContext, type Offer } from './adopt';

/** @internal The client as it will be once it has a provider's context. Only watchers look into it. */
export type Preview = { readonly session: unknown };

const nothing = () => {};

/** A copy of the session that takes a context without telling the backend or the app. */
function draftOf({ session, shared, events }: Engine): Session {
  const { user: real, view, observer, lastKnown } = session;
  const user = { ...real, deadline: { ...real.deadline, timer: undefined }, outbox: [] };
  // Only the backend can say whether its rules hold for the next user, and asking it has effects.
  const onUserChange = () => !!shared.mayDropRules && !!events.followers?.size;
  return {
    ...session,
    user,
    lastKnown: lastKnown === real ? user : lastKnown,
    view: view.user === real ? { ...view, user } : view,
    waiters: [],
    changing: 0,
    observer: { ...observer, onContext: nothing, onLateContext: nothing, onSettled: nothing, onUserChange },
  };
}

function createPreview(engine: Engine, { context, snapshot }: Offer, isFirst: boolean): Engine {
  const session = draftOf(engine);
  const before = session.view;
  change(session, () => {
    applyContext(engine, session, isPromise(context) ? PENDING : context, isFirst);
    if (isSnapshot(snapshot) && !isAdopted(engine, snapshot)) offerSnapshot(session, snapshot);
  });
  clearTimeout(session.user.deadline.timer);
  const { status } = session.outcome;
  const view = session.outcome.view === before ? engine.view : session.outcome.view;
  const preview: Engine = {
    ...engine,
    session,
    view,
    face: { ...engine.face, status },
    subject: undefined,
    isTyped: !!(view.flags?.typed || view.snapshot?.typed),
    results: createResults((key, type) => evaluate(preview, key, type)),
  };
  return preview;
}

/**
 * @internal For a framework that renders with a new context before it may tell the client. The function gives what
 * that render's watchers must answer from, and `undefined` once the client has the context. It has no effects.
 */
export function previewOffer(client: FlagReader, offer: Offer, isFirst: () => boolean): () => Preview | undefined {
  const engine = engineOf(client);
  let last: { outcome: unknown; preview: Engine | undefined } | undefined;
  return () => {
    const { outcome } = engine.session;
    if (last?.outcome !== outcome) {
      const isAhead = isNewContext(engine, offer.context, isFirst());
      last = { outcome, preview: isAhead ? createPreview(engine, offer, isFirst()) : undefined };
    }
    return last.preview;
  };
}
