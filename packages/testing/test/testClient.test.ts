import { createTestClient } from 'halyard-flags/testing';

const checkout = {
  defaultValue: 'old',
  rules: [{ key: 'checkout-test', variations: ['old', 'new'], weights: [0, 1] }],
};
const context = { id: 'u1', plan: 'pro' };

afterEach(() => jest.useRealTimers());

test('is ready at once with plain values, definitions or a payload', () => {
  const plain = createTestClient({ banner: false, limit: 0, layout: { columns: 2 }, checkout }, { context });
  expect(plain.status).toBe('ready');
  expect(plain.keys().map((key) => plain.peek(key).value)).toEqual([false, 0, { columns: 2 }, 'new']);

  const beta = { defaultValue: false, rules: [{ condition: { id: { $inGroup: 'staff' } }, force: true }] };
  const full = createTestClient({ features: { beta }, savedGroups: { staff: ['u1'] } }, { context });
  expect([full.isOn('beta'), full.forContext({ id: 'u2' }).isOn('beta')]).toEqual([true, false]);
  full.setFlags({ other: 1 });
  expect(full.isOn('beta')).toBe(true);
});

test('takes options given as undefined, and those of the rules', () => {
  expect(createTestClient(undefined, { status: undefined, context: undefined }).status).toBe('ready');
  const loose = { big: { defaultValue: false, rules: [{ condition: { age: { $gt: 8 } }, force: true }] } };
  const read = (typeCoercion) => createTestClient(loose, { context: { age: '18' }, typeCoercion });
  expect([read(undefined).isOn('big'), read(true).isOn('big')]).toEqual([false, true]);
});

test('setFlags changes the given flags as a push would, and removes with undefined', () => {
  const client = createTestClient({ banner: true, theme: 'light', limit: 1 });
  const changes = jest.fn();
  client.on('change', changes);
  client.setFlags({ banner: false, limit: undefined });
  expect(changes.mock.calls).toEqual([[['banner', 'limit']]]);
  expect(client.getFeature('banner')).toMatchObject({ value: false, source: 'defaultValue' });
  expect([client.getValue('theme', ''), client.getFeature('limit').errorCode]).toEqual(['light', 'FLAG_NOT_FOUND']);
});

test('steps through each status with its reads, and sets no timer', async () => {
  jest.useFakeTimers();
  const logger = { debug: jest.fn(), error: jest.fn() };
  const client = createTestClient({ theme: 'dark' }, { status: 'initializing', logger });
  const ready = client.ready();
  const heard = [];
  client.on('status', (status) => heard.push(status));
  const look = () => [client.status, client.getValue('theme', 'fallback'), !!client.error, jest.getTimerCount()];
  expect(look()).toEqual(['initializing', 'fallback', false, 0]);

  const steps = [
    ['ready', 'dark', false, 0],
    ['reconciling', 'dark', false, 0],
    ['stale', 'dark', false, 0],
    ['error', 'fallback', true, 0],
    ['initializing', 'fallback', false, 0],
    ['ready', 'dark', false, 0],
  ] as const;
  for (const step of steps) {
    client.setStatus(step[0]);
    expect(look()).toEqual(step);
  }
  expect(heard).toEqual(steps.map(([status]) => status));
  expect(await ready).toBe('ready');
  expect(logger.error).not.toHaveBeenCalled();
});

test('a context change waits out `reconciling` on the previous values', async () => {
  const plan = { defaultValue: 'free', rules: [{ condition: { plan: 'pro' }, force: 'pro' }] };
  const client = createTestClient({ plan, checkout }, { context });
  client.setStatus('reconciling');
  const switched = client.updateContext({ plan: 'free' });
  expect([client.getValue('plan', ''), client.getValue('checkout', ''), client.exposures]).toEqual(['pro', 'new', []]);
  client.setStatus('ready');
  expect([await switched, client.getValue('plan', '')]).toEqual(['ready', 'free']);
});

test('records reads, exposures and events, and takes no exposure from a late listener', () => {
  const client = createTestClient({ checkout, banner: true, theme: 'dark' }, { context });
  client.peek('theme');
  client.getValue('checkout', '');
  client.getValue('checkout', '');
  client.track('purchase', { value: 5 });
  expect(client.evaluated).toEqual(['checkout']);
  expect(client.exposures).toMatchObject([{ experiment: { key: 'checkout-test' }, result: { value: 'new' } }]);
  expect(client.tracked).toEqual([{ name: 'purchase', details: { value: 5 }, context }]);
  const listener = jest.fn();
  client.on('exposure', listener);
  expect(listener).toHaveBeenCalledTimes(1);
});

test('clients over the same flags share nothing', () => {
  const flags = Object.freeze({ banner: true });
  const [one, other] = [createTestClient(flags), createTestClient(flags)];
  one.setFlags({ banner: false });
  one.setStatus('stale');
  expect([other.isOn('banner'), other.status]).toEqual([true, 'ready']);
});

test('bad input is refused with its cause, and the flags stay', () => {
  const client = createTestClient({ banner: true });
  expect(() => client.setStatus('loading')).toThrow('"loading" is no status');
  expect(() => client.setFlags(['banner'])).toThrow('not array');
  expect(() => createTestClient({}, { status: 'stal' })).toThrow('"stal" is no status');
  expect([client.status, client.isOn('banner')]).toEqual(['ready', true]);
});
