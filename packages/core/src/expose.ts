import type { FlagReader } from './api';
import { isSnapshot, type Snapshot } from './snapshot';

/**
 * @internal Fires a snapshot's exposures and stores its assignments, whatever flags the client holds. Like any read's,
 * they wait until the user and their stored assignments are known.
 */
export function expose(client: FlagReader, snapshot: Snapshot): void {
  const { commit, options, session, shared } = client.internals();
  // A snapshot of every flag would count the user into experiments that they never saw.
  if (!isSnapshot(snapshot) || !snapshot.partial) {
    return shared.report('`snapshot` is ignored: it must come from `dehydrate(keys)`, with the keys that are shown.');
  }
  const commitIfLive = () => {
    if (!session.isLive()) return;
    stopWaiting();
    for (const flags of [snapshot.flags, ...Object.values(snapshot.typed ?? {})]) Object.values(flags).forEach(commit);
  };
  const stopWaiting = options.events.on('update', commitIfLive);
  commitIfLive();
}
