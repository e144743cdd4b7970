import { EdgeVM } from '@edge-runtime/vm';
import { faultyServer } from '../../../../test-support/faultyServer';
import { bundle } from '../../../../test-support/page';
import { payloadOf } from '../growthbook/adapters';

const replies = {
  growthbook: payloadOf({ banner: true }),
  growthbookRemote: payloadOf({ banner: true }),
  ofrep: { flags: [{ key: 'banner', value: true }] },
  flagd: 'flags: { banner: { state: ENABLED, variants: { shown: true }, defaultVariant: shown } }',
  unleash: { toggles: [{ name: 'banner', enabled: true }] },
  novi: [{ name: 'banner', status: true }],
};

// Bundling for the browser fails on any import of Node's.
const script = bundle(`${__dirname}/edgeScript.ts`, { format: 'iife', globalName: 'edge' });

test.each(Object.entries(replies))('%s serves a request on an edge runtime', async (name, body) => {
  const server = await faultyServer(() => ({ body }));
  try {
    const runtime = new EdgeVM({ initialCode: await script });
    const answer = await runtime.evaluate(`edge.handle(${JSON.stringify(name)}, ${JSON.stringify(server.url)})`);
    expect({ ...answer }).toEqual({ status: 'ready', on: true, snapshot: expect.stringContaining('banner') });
  } finally {
    await server.close();
  }
});
