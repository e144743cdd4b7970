import type { FlagReader } from './api';
import { hasFlags, isSnapshot, type Snapshot } from './snapshot';

/**
 * @internal Offers a snapshot to a client. It is served until the backend confirms its own flags, and never after the
 * context that it came with has changed.
 */
export function hydrate(client: FlagReader, snapshot: Snapshot) {
  const engine = client.internals();
  if (isSnapshot(snapshot)) {
    const offered = (engine.offered ??= new WeakMap());
    if (!offered.has(snapshot)) offered.set(snapshot, engine.contextChanges);
    if (hasFlags(snapshot) && offered.get(snapshot) === engine.contextChanges) engine.session.bootstrap(snapshot);
  } else {
    engine.shared.report('`bootstrap` is ignored: it is no snapshot from `dehydrate()`.');
  }
  engine.session.settle();
}
