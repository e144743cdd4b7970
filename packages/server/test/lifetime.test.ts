import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { growthbook } from 'halyard-flags/growthbook';
import { localFlags } from 'halyard-flags';
import { faultyServer } from '../../../test-support/faultyServer';
import { bundle } from '../../../test-support/page';
import { until } from '../../../test-support/until';
import { FLAGS, get, serve } from './support';

let service;
const backend = () => growthbook({ apiHost: service.url, clientKey: 'key' });
const inEnvironment = (variables) => jest.replaceProperty(process, 'env', { ...process.env, ...variables });

beforeEach(async () => {
  const body = { features: { ...FLAGS, banner: { defaultValue: true } } };
  service = await faultyServer(() => ({ headers: { 'x-sse-support': 'enabled' }, body }));
});
afterEach(() => (jest.restoreAllMocks(), service.close()));

test('opens nothing until a request comes, and then one stream for all', async () => {
  const { server } = serve({ backend: backend() });
  expect(server.client.status).toBe('initializing');
  const readers = await Promise.all([get(), get()].map((request) => server.forRequest(request)));
  expect(readers.map((flags) => flags.isOn('banner'))).toEqual([true, true]);
  await until(() => service.streams.size === 1);
  await server.close();
  await until(() => service.streams.size === 0);
  expect(service.streamRequests).toHaveLength(1);
});

test.each([undefined, 'reloaded'])('hot reloads leave one client, with the name %s', async (name) => {
  inEnvironment({ NODE_ENV: 'development' });
  let listening = 0;
  const setup = () => (listening++, () => listening--);
  let server;
  for (const loads of [1, 2, 3]) {
    ({ server } = serve({ backend: backend(), name, setup }));
    await server.forRequest(get());
    await until(() => service.streamRequests.length === loads);
  }
  await until(() => service.streams.size === 1 && listening === 1);
  await server.close();
});

test('a request that waits during a hot reload still gets its flags', async () => {
  inEnvironment({ NODE_ENV: 'development' });
  const held = service.hold();
  const waiting = serve({ backend: backend() }).server.forRequest(get());
  await until(() => held.length === 1);
  serve();
  held[0]();
  expect((await waiting).isOn('banner')).toBe(true);
});

test.each([
  ['production', 'shared', ['first', 'first']],
  ['development', 'edited', ['second', 'second']],
  ['production', undefined, ['first', 'second']],
  ['development', undefined, ['first', 'second']],
])('in %s, two definitions named %s serve %j', async (NODE_ENV, name, values) => {
  inEnvironment({ NODE_ENV });
  const first = serve({ name, backend: localFlags({ of: 'first' }) }).server;
  await first.forRequest(get());
  const second = serve({ name, backend: localFlags({ of: 'second' }) }).server;
  const readers = await Promise.all([first, second].map((server) => server.forRequest(get())));
  expect(readers.map((flags) => flags.getValue('of', ''))).toEqual(values);
  expect(first.client === second.client).toBe(!!name);
});

test('in development, a second server without a name leaves the first one its client and listeners', async () => {
  inEnvironment({ NODE_ENV: 'development' });
  const first = serve({ backend: backend() });
  const { client } = first.server;
  const heard = jest.fn();
  client.on('exposure', heard);
  await first.server.forRequest(get());
  await until(() => service.streams.size === 1);
  serve();
  await until(() => service.streams.size === 0);
  (await first.server.forRequest(get())).isOn('button');
  expect([first.server.client === client, heard.mock.calls.length, first.exposures.length]).toEqual([true, 1, 1]);
  await until(() => service.streams.size === 1);
  await first.server.close();
});

test('a `setup` that throws is logged, and flags are served', async () => {
  const { server, logger } = serve({ setup: () => JSON.parse('') });
  expect((await server.forRequest(get())).status).toBe('ready');
  expect(logger.error).toHaveBeenCalledTimes(1);
});

describe('a prerendered page', () => {
  test('has no user and no experiment, even with an id for all visitors', async () => {
    const { server, exposures } = serve();
    const flags = await server.prerender({ context: { id: 'made-up' }, url: 'https://shop.test/?staff-test=1' });
    expect([flags.getValue('button', ''), flags.isOn('staff')]).toEqual(['plain', false]);
    expect([flags.anonymousId, flags.setCookies(), exposures]).toEqual([undefined, [], []]);
    expect(flags.dehydrate().address).toEqual({ enabled: false });
    expect(Object.keys(flags.forPage())).toEqual(['bootstrap']);
    expect(JSON.stringify(flags.forPage())).not.toMatch(/made-up|shop\.test/);
  });

  test('drops the exposures that a service made up for nobody', async () => {
    const tracks = [{ experiment: { key: 'remote-test', variations: [1, 2] }, result: { hashValue: 'random' } }];
    const { server } = serve({ backend: localFlags({ size: { defaultValue: 1, rules: [{ force: 2, tracks }] } }) });
    expect(JSON.stringify((await server.forRequest(get())).forPage())).toContain('remote-test');
    expect(JSON.stringify((await server.prerender()).forPage())).not.toContain('remote-test');
  });

  test("is what React Router's build gets from a loader", async () => {
    inEnvironment({ IS_RR_BUILD_REQUEST: 'yes' });
    expect((await serve().server.forRequest(get())).forPage()).not.toHaveProperty('context');
  });

  test.each([
    ['up', 'ready ready ready'],
    ['down', 'error error error'],
  ])('lets its build exit with the service %s', async (state, printed) => {
    if (state === 'down') await service.close();
    const script = await bundle(`${__dirname}/buildScript.ts`);
    const running = promisify(execFile)(process.execPath, ['--input-type=module', '-', service.url]);
    running.child.stdin.end(script);
    expect((await running).stdout.trim()).toBe(printed);
    expect(service.requests.length).toBeLessThan(3);
  });
});
