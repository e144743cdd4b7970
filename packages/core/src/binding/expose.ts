import type { FlagReader } from '../contract/api';
import type { Snapshot } from '../contract/snapshot';
import type { Effects } from '../effects/assignments';
import { carryOut } from '../effects/carryOut';
import { engineOf, type Engine } from '../reads/engine';
import { skipCounted } from '../reads/forBrowser';
import { isCounting } from '../state/session';
import { isSnapshot } from '../state/snapshot';
import { isLive } from '../state/user';
import { listen } from '../support/emitter';
import type { AfterRender } from './afterRender';

/** Carries out a server's effects once the user is live, if they name that user. Returns what cancels the wait. */
export function carryOutWhenLive(engine: Engine, list: () => readonly Effects[], afterRender: AfterRender): () => void {
  const { session, events } = engine;
  let waiting = true;
  const isDue = () => waiting && isCounting(session) && isLive(session.user);
  const request = () => isDue() && afterRender(commit);
  const stopListening = listen(events, 'update', request);

  function cancel() {
    waiting = false;
    stopListening();
  }

  function commit() {
    if (!isDue()) return;
    cancel();
    const { user } = session;
    for (const effects of list()) carryOut(engine, user, effects, isLive, true);
  }

  request();
  return cancel;
}

/**
 * @internal Fires a snapshot's exposures and stores its assignments, whatever flags the client holds, if they name the
 * client's user. They wait until that user is live. Returns what cancels the wait, for when the variant leaves the page.
 */
export function expose(
  client: FlagReader,
  snapshot: Snapshot,
  afterRender: AfterRender = (task) => task(),
): () => void {
  const engine = engineOf(client);
  // A snapshot of every flag would count the user into experiments that they never saw.
  if (!isSnapshot(snapshot) || !snapshot.partial) {
    engine.events.report('`snapshot` is ignored: it must come from `dehydrate(keys)`, with the keys that are shown.');
    return () => {};
  }
  skipCounted(engine, snapshot);
  const tables = [snapshot.flags, ...Object.values(snapshot.typed ?? {})];
  return carryOutWhenLive(engine, () => tables.flatMap((table) => Object.values(table)), afterRender);
}
