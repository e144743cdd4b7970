import { createClient } from 'halyard-flags';
import { flagd } from 'halyard-flags/flagd';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { novi } from 'halyard-flags/novi';
import { ofrep } from 'halyard-flags/ofrep';
import { unleash } from 'halyard-flags/unleash';
import { OFFERS_STREAM, payloadOf } from '../growthbook/adapters';
import { fakeService } from './fakeService';

const url = 'https://flags.example';
const address = { url, apiHost: url, clientKey: 'key', appName: 'shop' };

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** How many requests and streams a client has after 50 s. */
async function trafficOf(options: object) {
  const service = fakeService(() => ({ body: payloadOf({}), headers: OFFERS_STREAM }));
  const backend = growthbook({ ...address, url: undefined, fetch: service.fetch, streamTimeout: Infinity, ...options });
  const client = createClient({ backend });
  await jest.advanceTimersByTimeAsync(50_000);
  const traffic = [service.requests, service.streams.size];
  await client.close();
  return traffic;
}

test.each([
  [{ streaming: 'false', pollInterval: '0' }, [1, 0]],
  [{ streaming: '0', pollInterval: '20000' }, [3, 0]],
  [{ streaming: 'FALSE', pollInterval: '', staleTime: '' }, [2, 0]],
  [{ streaming: 'true' }, [2, 1]],
  [{ staleTime: '1000' }, [1, 0]],
  [{ staleTime: 25_000, pollInterval: 10_000 }, [2, 0]],
  [{ staleTime: 1000, streaming: true }, [2, 1]],
])('%j makes %j requests and streams', async (options, traffic) => {
  expect(await trafficOf(options)).toEqual(traffic);
});

test.each([growthbook, growthbookRemote, ofrep, flagd, novi, unleash])(
  '%p names an option that it cannot read',
  (create) => {
    expect(() => create({ ...address, staleTime: '5 minutes' } as never)).toThrow(
      `${create.name}() needs milliseconds for the option staleTime`,
    );
    expect(() => create({ ...address, pollInterval: NaN })).toThrow('pollInterval');
    expect(() => create({ ...address, streaming: 'no' } as never)).toThrow('true or false for the option streaming');
  },
);

test.each([
  ['false', 0],
  ['0', 0],
  [true, 1],
])("Unleash's impressionDataAll as %j fires %d exposures", async (impressionDataAll, count) => {
  const fetch = async () => Response.json({ toggles: [{ name: 'a', enabled: true }] });
  const backend = unleash({ ...address, fetch, metricsInterval: 0, impressionDataAll } as never);
  const client = createClient({ backend, context: { id: 'ann' } });
  const exposed = jest.fn();
  client.on('exposure', exposed);
  await client.ready();
  expect([client.isOn('a'), exposed.mock.calls.length]).toEqual([true, count]);
  await client.close();
});

test.each([
  ['false', false],
  [true, true],
])('typeCoercion as %j compares loosely: %j', async (typeCoercion, isOn) => {
  const features = { a: { defaultValue: false, rules: [{ condition: { age: 8 }, force: true }] } };
  const backend = growthbook({ url, fetch: async () => Response.json({ features }), typeCoercion } as never);
  const client = createClient({ backend, context: { age: '8' } });
  await client.ready();
  expect(client.isOn('a')).toBe(isOn);
  await client.close();
});
