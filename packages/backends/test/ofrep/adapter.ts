import { ofrep } from 'halyard-flags/ofrep';
import type { Adapter } from '../contract';
import { bulkAnswer, refetchEvent } from './wire';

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
