import type { RequestFlags } from 'halyard-flags/server';
import { eventSlot } from './contract';

/** The flags of a request's user. The response gets their cookies, and becomes `private`. */
export function getFlags(event: { context: object }): Promise<RequestFlags> {
  const h3Event = event as Parameters<typeof eventSlot>[0];
  const flags = event?.context && eventSlot(h3Event).halyard;
  if (!flags) throw new TypeError("`getFlags` takes a request's event: `await getFlags(event)`.");
  return flags.read(h3Event);
}
