import { createHash } from 'node:crypto';
import { createClient, localFlags, type ClientOptions, type FlagClient } from 'halyard-flags';
import type { Payload } from '../../../rules/src';
import type { FlagFile } from '../file/flagFile';
import { publicPayload } from '../file/publish';
import { sseEvent } from './streams';

export const digest = (content: string | Buffer) => createHash('sha256').update(content).digest('hex').slice(0, 32);

/** One version of the flags, prepared once for all clients. */
export interface Edition {
  /** Depends on the flags alone, not on comments, notes or the time. */
  version: string;
  payload: Payload & { dateUpdated: string };
  body: Buffer;
  event: Buffer;
  /** A client for one request. It opens nothing, so it needs no closing. */
  clientFor(user: Pick<ClientOptions, 'context' | 'experiments'>): FlagClient;
}

/** The edition for a file; `previous` itself if clients would see no difference. */
export function editionOf(file: FlagFile, previous?: Edition): Edition {
  const flags = publicPayload(file);
  const version = digest(JSON.stringify(flags));
  if (version === previous?.version) return previous;
  // GrowthBook's SDK tells payloads apart by their date, so no two may share one.
  const time = Math.max(Date.now(), previous ? Date.parse(previous.payload.dateUpdated) + 1 : 0);
  const payload = { ...flags, dateUpdated: new Date(time).toISOString() };
  const json = JSON.stringify({ status: 200, ...payload });
  const backend = localFlags(payload);
  return {
    version,
    payload,
    body: Buffer.from(json),
    event: sseEvent('features', json, version),
    clientFor: (user) => createClient({ ...user, backend, autoStart: false, storage: false }),
  };
}
