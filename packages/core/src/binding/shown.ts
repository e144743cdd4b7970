// A part of a server's page may hydrate late, or never. So the server lists what it shows, and the browser counts that.
import type { FlagReader } from '../contract/api';
import type { Shown, Snapshot } from '../contract/snapshot';
import { hasEffects } from '../effects/carryOut';
import { engineOf } from '../reads/engine';
import { toEntry } from '../state/snapshot';
import { bootstrapOf } from './adopt';
import type { AfterRender } from './afterRender';
import { carryOutWhenLive } from './expose';

/** Adds what has effects, once, and without its rules. */
function add(list: Map<string, Shown>, { key, exposures, assignments }: Shown) {
  if (!hasEffects({ exposures, assignments })) return list;
  const entry = { ...(key !== undefined && { key }), ...toEntry({ exposures, assignments }) };
  return list.set(JSON.stringify(entry), entry);
}

/** @internal Makes a request's `dehydrate` list this. A client may serve many pages, so it notes nothing. */
export function noteShown(reader: FlagReader, shown: Shown) {
  const engine = engineOf(reader);
  if (engine.request) add((engine.shown ??= new Map<string, Shown>()), shown);
}

/** @internal The same, for a binding that keeps the list and takes the snapshot itself. */
export function withShown(snapshot: Snapshot, shown: readonly Shown[]): Snapshot {
  const list = shown.reduce(add, new Map<string, Shown>());
  return list.size ? { ...snapshot, shown: [...list.values()] } : snapshot;
}

/**
 * @internal Counts what the server's page shows, as `expose` does, but for flags that the browser overrides. Returns
 * what cancels the wait. Default: the client's `bootstrap`.
 */
export function exposeShown(client: FlagReader, snapshot: Snapshot | undefined, afterRender: AfterRender): () => void {
  const engine = engineOf(client);
  const shown = (snapshot ?? bootstrapOf(engine))?.shown;
  if (!shown) return () => {};
  return carryOutWhenLive(engine, () => shown.filter(({ key }) => !key || !engine.overrides.has(key)), afterRender);
}
