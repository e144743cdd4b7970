import type { FlagReader } from '../contract/api';
import type { Snapshot } from '../contract/snapshot';
import { carryOut } from '../effects/carryOut';
import { engineOf } from '../reads/engine';
import { isCounting } from '../state/session';
import { isSnapshot } from '../state/snapshot';
import { isLive } from '../state/user';
import { listen } from '../support/emitter';
import type { AfterRender } from './afterRender';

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
  const { session, events } = engine;
  // A snapshot of every flag would count the user into experiments that they never saw.
  if (!isSnapshot(snapshot) || !snapshot.partial) {
    events.report('`snapshot` is ignored: it must come from `dehydrate(keys)`, with the keys that are shown.');
    return () => {};
  }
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
    for (const table of [snapshot.flags, ...Object.values(snapshot.typed ?? {})]) {
      for (const effects of Object.values(table)) carryOut(engine, user, effects, isLive, true);
    }
  }

  request();
  return cancel;
}
