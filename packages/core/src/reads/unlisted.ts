import type { Snapshot } from '../contract/snapshot';
import type { Engine } from './engine';

/** Notes which flags a server's page holds, if it holds chosen ones only. */
export function noteListed(engine: Engine, { partial, flags }: Snapshot) {
  if (partial) engine.listedKeys = new Set([...(engine.listedKeys ?? []), ...Object.keys(flags)]);
}

/** Logs, once for each flag, that a read found nothing because the server's `keys` leave the flag out. */
export function logIfUnlisted({ listedKeys, events }: Engine, key: string) {
  if (!listedKeys || listedKeys.has(key)) return;
  listedKeys.add(key);
  events.report(`The flag "${key}" gives its fallback, as the page does not hold it. Add it to the server's \`keys\`.`);
}
