import { createHash } from 'node:crypto';
import { ofrep } from 'halyard-flags/ofrep';
import type { Answer, Received } from '../../../../test-support/faultyServer';
import type { Adapter } from '../contract';

/** A bulk reply with its ETag, or 304 for a client that has it. */
export function bulkAnswer(body: unknown, { url, method, headers }: Received): Answer {
  if (method !== 'POST' || url.split('?')[0] !== '/ofrep/v1/evaluate/flags') return { status: 404 };
  const etag = `"${createHash('sha1').update(JSON.stringify(body)).digest('hex')}"`;
  return headers['if-none-match'] === etag ? { status: 304, headers: { etag } } : { headers: { etag }, body };
}

export const refetchEvent = (details = {}) =>
  `event: message\ndata: ${JSON.stringify({ type: 'refetchEvaluation', ...details })}\n\n`;

export const ofrepAdapter: Adapter = {
  create: (url, options) => ofrep({ url, ...options }),
  answer: (flags, request) =>
    bulkAnswer(
      {
        flags: Object.entries(flags).map(([key, value]) => ({ key, value, reason: 'STATIC' })),
        eventStreams: [{ type: 'sse', endpoint: { requestUri: '/events?token=stream-secret' } }],
      },
      request,
    ),
  malformed: [{ flags: {} }, { flags: 'none' }, { flags: [1, 2] }, { errorCode: 'GENERAL' }, []],
  userOf: ({ body }) => JSON.parse(body).context.targetingKey,
  announce: () => refetchEvent(),
};
