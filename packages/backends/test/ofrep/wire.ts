import { createHash } from 'node:crypto';
import type { Answer, Received } from '../../../../test-support/faultyServer';

/** A bulk reply with its ETag, or 304 for a client that has it. */
export function bulkAnswer(body: unknown, { url, method, headers }: Received): Answer {
  if (method !== 'POST' || url.split('?')[0] !== '/ofrep/v1/evaluate/flags') return { status: 404 };
  const etag = `"${createHash('sha1').update(JSON.stringify(body)).digest('hex')}"`;
  return headers['if-none-match'] === etag ? { status: 304, headers: { etag } } : { headers: { etag }, body };
}

export const refetchEvent = (details = {}) =>
  `event: message\ndata: ${JSON.stringify({ type: 'refetchEvaluation', ...details })}\n\n`;
