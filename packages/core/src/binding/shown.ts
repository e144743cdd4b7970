// A part of a server's page may hydrate late, or never. So the server lists what it shows, and the browser counts that.
import type { FlagReader } from '../contract/api';
import type { Shown, Snapshot } from '../contract/snapshot';
import { engineOf } from '../reads/engine';
import { addShown, skipCounted } from '../reads/forBrowser';
import { bootstrapOf } from './adopt';
import type { AfterRender } from './afterRender';
import { carryOutWhenLive } from './expose';

/** @internal Makes a request's `dehydrate` list this. A client may serve many pages, so it notes nothing. */
export function noteShown(reader: FlagReader, shown: Shown) {
  const engine = engineOf(reader);
  if (engine.request) addShown((engine.shown ??= new Map<string, Shown>()), shown);
}

/** @internal The same, for a binding that keeps the list and takes the snapshot itself. */
export function withShown(snapshot: Snapshot, shown: readonly Shown[]): Snapshot {
  const list = [...(snapshot.shown ?? []), ...shown].reduce(addShown, new Map<string, Shown>());
  return list.size ? { ...snapshot, shown: [...list.values()] } : snapshot;
}

/**
 * @internal Counts what the server's page shows, as `expose` does, but for flags that the browser overrides. Returns
 * what cancels the wait. Default: the client's `bootstrap`.
 */
export function exposeShown(client: FlagReader, snapshot: Snapshot | undefined, afterRender: AfterRender): () => void {
  const engine = engineOf(client);
  if (snapshot) skipCounted(engine, snapshot);
  const shown = (snapshot ?? bootstrapOf(engine))?.shown;
  if (!shown) return () => {};
  return carryOutWhenLive(engine, () => shown.filter(({ key }) => !key || !engine.overrides.has(key)), afterRender);
}
