import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { faultyServer } from '../../../../test-support/faultyServer';
import { bundle } from '../../../../test-support/page';
import { OFFERS_STREAM } from '../growthbook/adapters';

const experiment = { key: 'checkout', variations: ['old', 'new'] };

function evaluatedFor({ attributes: { id } }) {
  const result = { featureId: 'checkout', value: 'new', variationId: 1, key: '1', hashAttribute: 'id', hashValue: id };
  return { defaultValue: 'new', rules: [{ force: 'new', tracks: [{ experiment, result }] }] };
}

test.concurrent.each([
  ['in the process', ''],
  ['remotely', 'yes'],
])(
  '10,000 requests evaluated %s leave no reader, timer, socket or memory behind',
  async (_, REMOTE) => {
    const server = await faultyServer(({ body }) => ({
      headers: OFFERS_STREAM,
      body: { features: { checkout: REMOTE ? evaluatedFor(JSON.parse(body)) : { rules: [experiment] } } },
    }));
    try {
      const script = await bundle(`${__dirname}/requestsScript.ts`, { platform: 'node', minify: true });
      const { stdout } = await promisify(execFile)(
        process.execPath,
        ['--expose-gc', '--input-type=module', '-e', script],
        {
          env: { API_HOST: server.url, REMOTE },
        },
      );
      const { before, after, ...counts } = JSON.parse(stdout);
      expect(counts).toEqual({ wrong: 0, missed: 0, alive: 0 });
      expect(after.timers).toBeLessThanOrEqual(before.timers);
      // `fetch` keeps a pool of its own, which ten requests at a time can fill to twenty sockets.
      expect(after.sockets).toBeLessThanOrEqual(REMOTE ? 22 : Math.max(before.sockets, 2));
      // One leaked reader weighs over 5 kB; this allows 100 bytes for each.
      expect(after.heap - before.heap).toBeLessThan(1_000_000);
      expect(server.streamRequests).toHaveLength(1);
    } finally {
      await server.close();
    }
  },
  240_000,
);
