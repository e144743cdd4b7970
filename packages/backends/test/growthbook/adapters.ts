import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import type { Adapter, Switches } from '../contract';

export const OFFERS_STREAM = { 'x-sse-support': 'enabled' };

/** The date never changes: what is new is decided by content. */
export const payloadOf = (flags: Switches) => ({
  features: Object.fromEntries(Object.entries(flags).map(([key, defaultValue]) => [key, { defaultValue }])),
  dateUpdated: '2025-01-01T00:00:00.000Z',
});

export const featuresEvent = (payload: unknown) => `id: 2 \nevent: features\ndata: ${JSON.stringify(payload)}\n\n`;

const malformed = [{ features: [] }, { features: 'none' }, { features: null }, []];

export const localAdapter: Adapter = {
  create: (apiHost, options) => growthbook({ apiHost, clientKey: 'sdk-key', ...options }),
  answer: (flags) => ({ headers: OFFERS_STREAM, body: payloadOf(flags) }),
  malformed: [...malformed, { features: {}, savedGroups: 'none' }, { features: {}, encryptedFeatures: 7 }],
  announce: (flags) => featuresEvent(payloadOf(flags)),
};

export const remoteAdapter: Adapter = {
  create: (apiHost, options) => growthbookRemote({ apiHost, clientKey: 'sdk-key', ...options }),
  answer: localAdapter.answer,
  malformed,
  userOf: ({ body }) => JSON.parse(body).attributes.id,
  announce: () => 'event: features-updated\ndata: \n\n',
};
