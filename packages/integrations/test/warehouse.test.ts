import { createClient, localFlags } from 'halyard-flags';
import { autoAttributes, growthbookWarehouse } from 'halyard-flags/integrations';
import { faults, faultyServer, type FaultyServer } from '../../../test-support/faultyServer';
import { until } from '../../../test-support/until';

const features = { layout: { defaultValue: 'grid', rules: [{ key: 'test', variations: ['grid', 'list'] }] } };
let server: FaultyServer;
beforeEach(async () => (server = await faultyServer(() => ({}))));
afterEach(() => server.close());

function setUp(options = {}) {
  const logger = { debug() {}, error: jest.fn() };
  const warehouse = growthbookWarehouse({
    ingestorHost: `${server.url}/`,
    clientKey: 'a&b',
    consent: true,
    logger,
    ...options,
  });
  const client = createClient({
    backend: localFlags({ features }),
    context: { id: 'ann', email: 'a@example.com' },
    hooks: [warehouse.hook],
  });
  return { warehouse, client, logger, stop: warehouse.follow(client) };
}

const batches = () => server.requests.map(({ body }) => JSON.parse(body));
const names = () => batches().map((rows) => rows.map((row) => row.event_name));

test('events go in one batch, and a result counts once for each user', async () => {
  const { client } = setUp();
  client.isOn('layout');
  client.isOn('layout');
  client.forContext({ id: 'bob' }).isOn('layout');
  client.override('layout', 'cards');
  client.isOn('layout');
  client.track('Bought');
  await until(() => server.requests.length > 0);
  const read = ['Experiment Viewed', 'Feature Evaluated'];
  expect(names()).toEqual([[...read, ...read, 'Bought']]);
  expect(batches()[0].map((row) => row.device_id)).toEqual(['ann', 'ann', 'bob', 'bob', 'ann']);
  expect(server.requests[0].url).toBe('/track?client_key=a%26b');
});

test.each([false, undefined, 'denied'])('with consent %s events wait', async (consent) => {
  const { client, warehouse } = setUp({ consent });
  client.track('Early');
  await warehouse.flush();
  expect(names()).toEqual([]);
  warehouse.setConsent(true);
  await until(() => expect(names()).toEqual([['Early']]));
});

test('a refusal drops what waits, what follows and what a failed request would send again', async () => {
  const { client, warehouse } = setUp();
  server.fault = faults.reply({ status: 503 });
  client.track('Failed');
  const sending = warehouse.flush();
  client.track('Waiting');
  warehouse.setConsent(false);
  client.track('Refused');
  await sending;
  server.fault = undefined;
  warehouse.setConsent(true);
  client.track('Allowed');
  await warehouse.flush();
  expect(names()).toEqual([['Failed'], ['Allowed']]);
});

test('a failure that may pass is retried, and a refused batch is logged and dropped', async () => {
  const { client, warehouse, logger } = setUp();
  server.fault = faults.reset;
  client.track('Kept');
  await warehouse.flush();
  server.fault = faults.reply({ status: 400 });
  await until(() => logger.error.mock.calls.length === 2);
  await warehouse.flush();
  expect(names()).toEqual([['Kept'], ['Kept']]);
  expect(logger.error.mock.calls.join()).toMatch(/cannot be reached.*refused 1 events with 400/);
});

test('batches fit the limit of a request that outlives the page', async () => {
  const { client, warehouse } = setUp();
  for (let index = 0; index < 100; index++) client.track('Wide', { index, text: 'é'.repeat(500) });
  await warehouse.flush();
  expect(batches().flat()).toHaveLength(100);
  expect(Math.max(...server.requests.map(({ body }) => Buffer.byteLength(body)))).toBeLessThan(64_000);
});

test('`attributes` picks what is sent, and the undo sends what is left', async () => {
  const { client, stop } = setUp({ attributes: ({ id }) => ({ user_id: id }) });
  client.track('Last');
  stop();
  client.track('Unheard');
  await until(() => server.requests.length > 0);
  expect(batches()).toMatchObject([[{ event_name: 'Last', user_id: 'ann' }]]);
  expect(server.requests[0].body).not.toContain('example.com');
});

test('the host has no default', () => {
  expect(() => growthbookWarehouse({ clientKey: 'k', consent: true } as never)).toThrow('needs `ingestorHost`');
});

test('a server has no automatic attributes', () => {
  const page = autoAttributes();
  const client = createClient({ backend: localFlags({}), context: page.read() });
  page.follow(client)();
  expect(client.context).toEqual({});
});
