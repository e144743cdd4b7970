import { InMemoryProvider, ParseError, ProviderEvents, ProviderFatalError } from '@openfeature/web-sdk';
import { firstOf, localFlags } from 'halyard-flags';
import { fromOpenFeature } from 'halyard-flags/openfeature';
import { observed } from '../../../core/test/helpers';
import { fakeProvider } from './fakeProvider';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const pass = (ms: number) => jest.advanceTimersByTimeAsync(ms);
/** The longest wait before a first retry. */
const RETRY = 1000;

function connect(members = {}, options = {}) {
  const provider = fakeProvider(members);
  const { client, ...records } = observed({ backend: fromOpenFeature(provider), context: { id: 'ann' }, ...options });
  return { provider, client, ...records, state: () => [client.status, client.getValue('user', 'nobody')] };
}

async function ready(members = {}, options = {}) {
  const rig = connect(members, options);
  await rig.provider.calls[0].succeed();
  expect(rig.state()).toEqual(['ready', 'ann']);
  return rig;
}

describe('reads', () => {
  test("give OpenFeature's own provider's values and details, and follow its changes", async () => {
    const flag = (on, off) => ({
      variants: { on, off },
      defaultVariant: 'off',
      disabled: false,
      contextEvaluator: ({ targetingKey }) => (targetingKey === '7' ? 'on' : 'off'),
    });
    const flags = { on: flag(true, false), text: flag('a', ''), count: flag(1, 0), json: flag({ a: 1 }, {}) };
    const provider = new InMemoryProvider(flags as never);
    const { client } = observed({ backend: fromOpenFeature(provider), context: { id: 7 } });
    const read = () => [
      client.isOn('on'),
      client.getValue('text', '?'),
      client.getValue('count', 9),
      client.getValue('json', { b: 1 }),
    ];
    await client.ready();
    expect(read()).toEqual([true, 'a', 1, { a: 1 }]);
    expect(client.getFeature('on')).toMatchObject({ variant: 'on', reason: 'TARGETING_MATCH' });
    expect([client.getFeature('text', 1).errorCode, client.getFeature('x').errorCode]).toEqual([
      'TYPE_MISMATCH',
      'FLAG_NOT_FOUND',
    ]);
    await client.setContext({ id: 7, targetingKey: 'other' });
    expect(read()).toEqual([false, '', 0, {}]);

    const [onText, onJson] = [jest.fn(), jest.fn()];
    client.subscribe('text', onText);
    client.subscribe('json', onJson);
    await provider.putConfiguration({ ...flags, text: flag('a', 'b'), json: flag({}, {}) } as never);
    expect([read()[1], onText.mock.calls.length, onJson.mock.calls.length]).toEqual(['b', 1, 0]);
  });

  test('list the keys read so far, and ask the provider once for each', async () => {
    const { client, provider, state } = await ready();
    state();
    client.peek('unknown');
    expect([client.keys(), provider.resolve.mock.calls.length]).toEqual([['user', 'unknown'], 2]);
  });

  test.each([{}, { reason: 'DEFAULT', variant: 'default' }, { reason: 'DISABLED' }])(
    'each get their own fallback from a provider that hands back the default with %j',
    async (details) => {
      const { client, provider } = await ready();
      provider.resolve.mockImplementation((_key, value?) => ({ value, ...details }) as never);
      for (const fallback of [true, false, 'a', '', 5, { a: 1 }]) {
        expect(client.getFeature('x', fallback)).toMatchObject({ value: fallback, errorCode: undefined });
      }
    },
  );

  const circular = { self: {} };
  circular.self = circular;
  const raise = (thrown: unknown) => () => {
    throw thrown;
  };
  test.each([
    ['throws a coded error', raise(new ParseError('bad')), 'PARSE_ERROR'],
    ['throws another error', raise(Object.assign(new Error('bad'), { code: 'ENOENT' })), 'GENERAL'],
    ['throws what has no text', raise(Object.create(null)), 'GENERAL'],
    ['returns an error', () => ({ value: {}, errorCode: 'TARGETING_KEY_MISSING' }), 'TARGETING_KEY_MISSING'],
    ['returns nothing', () => undefined, 'GENERAL'],
    ['returns another type', () => ({ value: 7 }), 'TYPE_MISMATCH'],
    ['returns a circular value', () => ({ value: circular }), 'PARSE_ERROR'],
  ])('give the fallback, silently, when the provider %s', async (_, answer, errorCode) => {
    const { client, provider, logger } = await ready();
    provider.resolve.mockImplementationOnce(answer as never);
    expect(client.getFeature('x', { a: 1 })).toMatchObject({ value: { a: 1 }, errorCode });
    expect([client.status, logger.error.mock.calls]).toEqual(['ready', []]);
  });

  test('do not loop on a provider that emits events while it is read', async () => {
    const { client, provider, statuses } = await ready();
    provider.resolve.mockClear().mockImplementation(() => {
      for (const event of ['STALE', 'ERROR', 'CONFIGURATION_CHANGED', 'READY']) provider.emit(event);
      return { value: true as never };
    });
    client.subscribe('x', () => {});
    await pass(60_000);
    expect([provider.resolve.mock.calls.length, statuses]).toEqual([1, ['ready']]);
  });

  test('pass an unknown flag on under firstOf', async () => {
    const provider = fakeProvider();
    const { client } = observed({ backend: firstOf(fromOpenFeature(provider), localFlags({ user: '?', x: true })) });
    await provider.calls[0].succeed();
    expect([client.getValue('user', ''), client.isOn('x')]).toEqual(['u1', true]);
  });

  test('cannot come from forContext, which says why', async () => {
    const { client, provider } = await ready();
    const reader = client.forContext({ id: 'bob' });
    expect([await reader.ready(), reader.getValue('user', 'nobody')]).toEqual(['error', 'nobody']);
    expect(reader.error?.message).toContain('holds one context');
    expect([client.status, provider.names()]).toEqual(['ready', ['ann']]);
  });

  test.each([undefined, {}, fakeProvider({ runsOn: 'server' })])('need a web provider (%#)', (provider) => {
    expect(() => fromOpenFeature(provider as never)).toThrow('a provider for the OpenFeature web SDK');
  });
});

describe('the status', () => {
  test('follows events, and an outage keeps the values and is logged once', async () => {
    const { client, provider, state, statuses, logger } = await ready();
    provider.emit('STALE');
    provider.emit('READY');
    provider.emit('ERROR', { message: 'no stream' });
    provider.emit('ERROR', { message: 'no stream' });
    await pass(10_000);
    expect([state(), client.error?.message]).toEqual([['stale', 'ann'], 'The provider fake failed: no stream']);
    provider.emit('READY');
    expect([statuses, logger.error.mock.calls.length, jest.getTimerCount()]).toEqual([
      ['ready', 'stale', 'ready', 'stale', 'ready'],
      1,
      0,
    ]);
  });

  test('is ready at once with a provider that has no lifecycle', () => {
    const { client, statuses } = connect({ initialize: undefined, onContextChange: undefined, events: undefined });
    void client.setContext({ id: 'bob' });
    expect([client.status, statuses]).toEqual(['ready', []]);
  });

  test.each([
    [new Error('no route'), 'no route'],
    ['no route', 'no route'],
    [undefined, 'it gave no reason'],
  ])('is error when initialize rejects with %s, until a retry succeeds', async (cause, message) => {
    const { client, provider, state } = connect();
    await provider.calls[0].fail(cause);
    expect([state(), client.error?.message]).toEqual([['error', 'nobody'], `The provider fake failed: ${message}`]);
    await pass(RETRY);
    await provider.calls[1].succeed();
    expect([state(), provider.names()]).toEqual([
      ['ready', 'ann'],
      ['ann', 'ann'],
    ]);
  });

  test('stays error after a fatal one, with no retry but a refresh', async () => {
    const { client, provider } = connect();
    await provider.calls[0].fail(new ProviderFatalError('wrong key'));
    await pass(600_000);
    expect([client.status, provider.calls.length]).toEqual(['error', 1]);
    const refreshed = client.refresh().then(() => client.status);
    await pass(10);
    await provider.calls[1].succeed();
    expect(await refreshed).toBe('ready');
  });

  test('is error at the timeout while initialize hangs, which is never called twice', async () => {
    const { client, provider, statuses } = connect();
    await Promise.all([client.refresh(), pass(600_000)]);
    await provider.calls[0].succeed();
    expect([statuses, provider.calls.length]).toEqual([['error', 'ready'], 1]);
  });

  test('is ready when a provider recovers by itself from a failed initialize', async () => {
    const { client, provider } = connect();
    await provider.calls[0].fail(new Error('no route'));
    provider.emit('READY');
    await pass(60_000);
    expect([client.status, provider.calls.length]).toEqual(['ready', 1]);
  });
});

describe('a change of user', () => {
  test('reconciles, and takes turns so that the last one wins', async () => {
    const { client, provider, state, statuses } = await ready();
    const changes = ['bob', 'cy', 'di'].map((id) => client.setContext({ id }));
    await provider.calls[1].succeed();
    client.override('other', true);
    expect(state()).toEqual(['reconciling', 'nobody']);
    await provider.calls[2].succeed();
    expect([await Promise.all(changes), state()]).toEqual([
      ['ready', 'ready', 'ready'],
      ['ready', 'di'],
    ]);
    expect([provider.names(), statuses]).toEqual([
      ['ann', 'ann>bob', 'bob>di'],
      ['ready', 'reconciling', 'ready'],
    ]);
  });

  test('waits for initialize', async () => {
    const { client, provider, state } = connect();
    void client.setContext({ id: 'bob' });
    await provider.calls[0].succeed();
    expect(state()).toEqual(['initializing', 'nobody']);
    await provider.calls[1].succeed();
    expect(state()).toEqual(['ready', 'bob']);
  });

  test("that fails gives fallbacks, never the last user's values, and is repeated as it was", async () => {
    const { client, provider, state } = await ready();
    void client.setContext({ id: 'bob' });
    await provider.calls[1].fail(new Error('no route'));
    for (const event of ['READY', 'CONFIGURATION_CHANGED', 'STALE']) provider.emit(event);
    expect(state()).toEqual(['error', 'nobody']);
    await pass(RETRY);
    await provider.calls[2].succeed();
    expect([state(), provider.names()]).toEqual([
      ['ready', 'bob'],
      ['ann', 'ann>bob', 'ann>bob'],
    ]);
  });

  test.each([[['ERROR']], [['STALE', 'ERROR', 'READY']]])('has failed if it emits %j and resolves', async (events) => {
    const { client, provider, state } = await ready();
    void client.setContext({ id: 'bob' });
    for (const event of events) provider.emit(event);
    await provider.calls[1].succeed();
    expect(state()).toEqual(['error', 'nobody']);
  });

  test.each([1, 2])('that hangs is repeated, and call %d may end it', async (index) => {
    const { client, provider, state } = await ready();
    void client.setContext({ id: 'bob' });
    await pass(3000 + RETRY);
    expect(state()).toEqual(['error', 'nobody']);
    await provider.calls[index].succeed();
    await pass(60_000);
    expect([state(), provider.calls.length]).toEqual([['ready', 'bob'], 3]);
  });

  test('that hangs is overtaken, and its late answer never shows to the next user', async () => {
    const { client, provider, state } = await ready();
    void client.setContext({ id: 'bob' });
    void client.setContext({ id: 'cy' });
    await pass(3000);
    await provider.calls[2].succeed();
    await provider.calls[1].succeed();
    provider.emit('CONFIGURATION_CHANGED');
    expect(state()[1]).toBe('nobody');
    await provider.calls[3].succeed();
    expect(state()).toEqual(['ready', 'cy']);
  });

  test('with reset gives fallbacks at once', async () => {
    const { client, state } = await ready();
    void client.setContext({}, { reset: true });
    expect(state()).toEqual(['initializing', 'nobody']);
  });
});

test("Split's habits: stale with no ready after, and reads that throw", async () => {
  const { client, provider, state, statuses } = connect();
  provider.emit('STALE');
  await provider.calls[0].succeed();
  void client.setContext({ id: 'bob' });
  provider.emit('STALE');
  await provider.calls[1].succeed();
  expect(client.getFeature('missing').errorCode).toBe('FLAG_NOT_FOUND');
  provider.resolve.mockImplementationOnce(() => {
    throw new ParseError('Invalid boolean value');
  });
  expect(client.getFeature('user', true)).toMatchObject({ value: true, errorCode: 'PARSE_ERROR' });
  await pass(60_000);
  expect([state(), statuses]).toEqual([
    ['ready', 'bob'],
    ['ready', 'reconciling', 'ready'],
  ]);
});

describe('hooks and tracking', () => {
  test("the provider's hooks run inside the app's, with OpenFeature's fields, and not for a peek", async () => {
    const heard: unknown[] = [];
    const own = {
      before: ({ hookData, context }) => hookData.set('user', context.targetingKey),
      after: ({ hookData, providerMetadata }, { value }) =>
        heard.push([hookData.get('user'), providerMetadata.name, value]),
      error: (_, { code }) => heard.push(code),
      finally: () => JSON.parse('{'),
    };
    const { client } = await ready({ hooks: [own] }, { hooks: [{ after: () => heard.push('app') }] });
    client.peek('user', '');
    client.isOn('missing');
    expect(heard).toEqual([['ann', 'fake', 'ann'], 'app', 'FLAG_NOT_FOUND']);
  });

  test('hooks that are set in initialize run in their order, and one that throws stops no other', async () => {
    const heard: string[] = [];
    const hook = (name: string) => ({
      before: () => heard.push(name),
      after: () => heard.push(name) && JSON.parse('{'),
    });
    const { provider, state, logger } = connect();
    Object.assign(provider, { hooks: [hook('a'), hook('b')] });
    await provider.calls[0].succeed();
    expect([state(), heard, logger.error.mock.calls.length]).toEqual([['ready', 'ann'], [...'abba'], 2]);
  });

  test('an event waits until the provider holds its user', async () => {
    const track = jest.fn();
    const { client, provider } = await ready({ track });
    client.track('viewed');
    void client.setContext({ id: 'bob' });
    client.track('bought', { value: 9 });
    expect(track.mock.calls.splice(0)).toEqual([['viewed', { id: 'ann', targetingKey: 'ann' }, {}]]);
    await provider.calls[1].succeed();
    expect(track.mock.calls).toEqual([['bought', { id: 'bob', targetingKey: 'bob' }, { value: 9 }]]);
  });

  test('a track that throws is logged', async () => {
    const { client, logger } = await ready({ track: () => JSON.parse('{') });
    client.track('viewed');
    await pass(0);
    expect(logger.error).toHaveBeenCalledTimes(1);
  });
});

describe('the lifecycle', () => {
  test('opens nothing before start and a context, and initializes once through start, stop, start', async () => {
    const { client, provider, state } = connect({}, { autoStart: false, context: Promise.resolve({ id: 'ann' }) });
    await pass(0);
    expect(provider.calls).toEqual([]);
    client.start();
    client.stop();
    client.start();
    await provider.calls[0].succeed();
    expect([state(), provider.names()]).toEqual([['ready', 'ann'], ['ann']]);
  });

  test('catches up after a stop', async () => {
    const { client, provider, state } = await ready();
    client.stop();
    provider.flags.user = 'changed';
    client.start();
    expect(state()).toEqual(['ready', 'changed']);
    client.stop();
    void client.setContext({ id: 'bob' });
    client.start();
    await provider.calls[1].succeed();
    expect(state()).toEqual(['ready', 'bob']);
  });

  test('shuts the provider down on closing, leaves no timer or handler, and keeps what was read', async () => {
    const { client, provider, state } = await ready();
    provider.emit('ERROR');
    await client.close();
    client.override('other', true);
    expect([provider.onClose.mock.calls.length, jest.getTimerCount(), state()[1]]).toEqual([1, 0, 'ann']);
    expect(Object.values(ProviderEvents).flatMap((event) => provider.events.getHandlers(event as never))).toEqual([]);
  });

  test('shuts down again a provider whose initialize ends after closing', async () => {
    const { client, provider } = connect();
    await client.close();
    await provider.calls[0].succeed();
    expect(provider.onClose).toHaveBeenCalledTimes(2);
  });

  test('serves one client at a time', async () => {
    const provider = fakeProvider();
    const backend = fromOpenFeature(provider);
    const [first, second] = [observed({ backend }).client, observed({ backend, context: { id: 'bob' } }).client];
    await provider.calls[0].succeed();
    expect([first.status, second.error?.message]).toEqual(['ready', expect.stringContaining('two clients')]);
    second.stop();
    first.stop();
    second.start();
    await first.close();
    await provider.calls[1].succeed();
    expect([second.status, second.getValue('user', ''), provider.onClose.mock.calls]).toEqual(['ready', 'bob', []]);
  });
});

test('errors that come faster than the retries do not put those off for ever', async () => {
  const { provider } = await ready();
  provider.resolve.mockClear();
  for (let count = 0; count < 5; count++) {
    provider.emit('ERROR', { message: 'a poll has failed' });
    await pass(RETRY * 0.4);
  }
  expect(provider.resolve).toHaveBeenCalledWith('user', expect.anything(), expect.anything(), expect.anything());
});
