/** @jest-environment jsdom */
import { anonymousId, createClient, localFlags } from 'halyard-flags';
import { until } from '../../../test-support/until';
import { deferred, experimentFlag, manualBackend, memoryStorage, observed } from './helpers';

const ID_KEY = 'halyard:v1:anonymous-id';
const everybody = { defaultValue: false, rules: [{ force: true, coverage: 1, hashAttribute: 'id' }] };

beforeEach(() => localStorage.clear());
afterEach(() => jest.restoreAllMocks());

/** A client on a remote backend that has answered for its first user. */
function answered(context, options = {}) {
  const backend = manualBackend({ remote: true });
  const found = observed({ backend, context, ...options });
  backend.answer({ name: 'first' });
  return { backend, ...found };
}

describe('the values so far', () => {
  test.each([
    [{ id: 'ann' }, { id: 'bob' }],
    [{ id: 1 }, { id: 2 }],
    [{ id: 0 }, { id: 1 }],
    [{ targetingKey: 'ann' }, { targetingKey: 'bob' }],
    [
      { userId: 'ann', id: 'device' },
      { userId: 'bob', id: 'device' },
    ],
    [{ user_id: 'ann' }, { user_id: 'bob' }],
    [
      { kind: 'multi', user: { key: 'ann' } },
      { kind: 'multi', user: { key: 'bob' } },
    ],
    [{ email: 'ann@example.com' }, { email: 'bob@example.com' }],
    [{ id: 'ann' }, {}],
    [{ id: 'ann' }, { id: 'ann', anonymous: true }],
  ])('of %j go at once for %j', (before, after) => {
    const { client } = answered(before);
    void client.setContext(after);
    expect([client.status, client.getValue('name', 'gone')]).toEqual(['reconciling', 'gone']);
  });

  test.each([
    [
      { id: 'ann', team: 'red' },
      { id: 'ann', team: 'blue' },
    ],
    [{ id: 7 }, { id: '7', plan: 'pro' }],
    [
      { id: 'ann', email: 'old@example.com' },
      { id: 'ann', email: 'new@example.com' },
    ],
    [
      { kind: 'multi', user: { key: 'ann' }, org: { key: 'a' } },
      { kind: 'multi', user: { key: 'ann' }, org: { key: 'b' } },
    ],
    [undefined, { id: 'ann' }],
    [{}, { id: 'ann' }],
    [{ id: 'device' }, { id: 'device', userId: 'ann' }],
    [{ id: 'device', anonymous: true }, { id: 'ann' }],
  ])('of %j stay until those of %j come', (before, after) => {
    const { client } = answered(before);
    void client.setContext(after);
    expect([client.status, client.getValue('name', 'gone')]).toEqual(['reconciling', 'first']);
  });

  test.each(['localStorage', 'sessionStorage'])(
    'of a visitor with an `anonymousId()` in %s stay as she signs in',
    (name) => {
      const { client } = answered({ id: anonymousId({ storage: window[name] }) });
      void client.setContext({ id: 'ann' });
      expect(client.getValue('name', 'gone')).toBe('first');
    },
  );

  test.each(['pending', 'a promise'])('stay while the next user is %s, and go when that is another', async (kind) => {
    const { client } = answered({ id: 'ann' });
    const next = deferred();
    void client.setContext(kind === 'pending' ? kind : next.promise);
    expect(client.getValue('name', 'gone')).toBe('first');
    next.resolve({ id: 'bob' });
    if (kind === 'pending') void client.setContext({ id: 'bob' });
    await until(() => client.context.id === 'bob');
    expect([client.context, client.getValue('name', 'gone')]).toEqual([{ id: 'bob' }, 'gone']);
  });

  test('go with a `reset` to an equal context, which asks the backend again', () => {
    const { client, backend } = answered({ app: 'shop' });
    void client.setContext({ app: 'shop' }, { reset: true });
    expect([client.status, client.getValue('name', 'gone'), backend.contexts.length]).toEqual([
      'initializing',
      'gone',
      2,
    ]);
  });
});

test("ready() after a switch waits for the new user's flags", async () => {
  const { client, backend } = answered({ id: 'ann' });
  void client.setContext({ id: 'bob' });
  const value = client.ready().then(() => client.getValue('name', 'gone'));
  await Promise.resolve();
  backend.answer({ name: 'second' });
  expect(await value).toBe('second');
});

test("setContext before the first reply does not resolve with the last visit's results", async () => {
  const backend = manualBackend({ remote: true });
  const { client } = observed({ backend, context: 'pending' });
  const connection = jest.spyOn(backend.contexts, 'push');
  connection.mockImplementation((context) => {
    backend.contexts[0] = context;
    backend.answer({ name: 'last visit' }, { cached: true });
  });
  const value = client.setContext({ id: 'ann' }).then(() => client.getValue('name', ''));
  await Promise.resolve();
  expect(client.status).toBe('stale');
  backend.answer({ name: 'now' });
  expect(await value).toBe('now');
});

describe('the anonymous visitor', () => {
  const open = (options = {}) => createClient({ backend: localFlags({ everybody, plain: true }), ...options });

  test('is in a rollout, with the id that `anonymousId()` gives, on the next visit too', () => {
    expect(open().isOn('everybody')).toBe(true);
    expect([open().context, localStorage.getItem(ID_KEY)]).toEqual([{ id: anonymousId() }, anonymousId()]);
  });

  test('stores no id that nothing uses', () => {
    const client = open();
    client.isOn('plain');
    void client.setContext({ id: 'ann' });
    expect(localStorage.length).toBe(0);
  });

  test('is not who an explicit `{}` means', () => {
    expect([open({ context: {} }).context, open({ context: {} }).isOn('everybody')]).toEqual([{}, false]);
  });

  test('has one id for the page where storage is blocked', () => {
    for (const method of ['getItem', 'setItem'] as const) {
      jest.spyOn(Storage.prototype, method).mockImplementation(() => {
        throw new Error('Blocked.');
      });
    }
    const client = open();
    const { id } = client.context;
    void client.setContext({ id: 'ann' });
    void client.setContext(null);
    expect([client.context.id, open().context.id, anonymousId(), anonymousId()]).toEqual(Array(4).fill(id));
  });

  test('keeps her id when consent comes, and only then is it stored', () => {
    const client = open({ storage: false });
    const { id } = client.context;
    expect(localStorage.length).toBe(0);
    client.setStorage(true);
    expect(localStorage.getItem(ID_KEY)).toBe(id);
  });

  test("is kept in the client's own storage", () => {
    const storage = memoryStorage({ [ID_KEY]: 'stored' });
    expect(open({ storage }).context).toEqual({ id: 'stored' });
  });

  test('who is told again that nobody is signed in keeps her flags, and asks for nothing', async () => {
    const { client, backend } = answered(undefined);
    expect([await client.setContext(null), backend.contexts.length]).toEqual(['ready', 1]);
  });

  test('is known to the backend as such, with further attributes too', () => {
    const { client, backend } = answered(undefined);
    const isVisitor = () => backend.host.isDefaultVisitor(backend.contexts.at(-1));
    const steps = [
      () => client.updateContext({ locale: 'de' }),
      () => client.updateContext({ id: 'ann' }),
      () => client.setContext(null),
      () => client.updateContext({ targetingKey: 'ann' }),
      () => client.setContext({ id: anonymousId() }),
    ];
    expect([isVisitor(), ...steps.map((step) => (void step(), isVisitor()))]).toEqual([
      true,
      true,
      false,
      true,
      false,
      false,
    ]);
  });

  test.each([
    ['her own attributes', () => ({ id: anonymousId(), locale: 'de' }), true],
    ["a user's", () => ({ id: 'ann', locale: 'de' }), false],
    ["a user's beside her id", () => ({ id: anonymousId(), userId: 'ann' }), false],
    ['attributes that may be anybody', () => ({ plan: 'pro' }), false],
  ])('after a logout has a first context of %s: %#', async (_, first, isKept) => {
    const client = open({ context: first() });
    await client.setContext({ id: 'bob' });
    await client.setContext(null);
    expect(client.context).toEqual(isKept ? first() : { id: anonymousId() });
  });
});

describe('what waited for a promised user', () => {
  function waiting() {
    const user = deferred();
    const bootstrap = createClient({
      backend: localFlags({ exp: experimentFlag(1) }),
      context: { id: 'ann' },
    }).dehydrate();
    const { client, exposures } = observed({ backend: manualBackend(), context: user.promise, bootstrap });
    const tracked = [];
    client.on('track', ({ name, context }) => tracked.push(`${name} ${context.id}`));
    client.track('purchase');
    client.getValue('exp', '');
    return { client, user, tracked, exposures };
  }

  test.each([[{ id: 'bob' }], [null]])('is sent as theirs, though %j has come first', async (next) => {
    const { client, user, tracked, exposures } = waiting();
    void client.setContext(next);
    expect([tracked, exposures]).toEqual([[], []]);
    user.resolve({ id: 'ann' });
    await new Promise((resolve) => client.on('track', resolve));
    expect([tracked, exposures, client.context.id === 'ann']).toEqual([['purchase ann'], ['exp:ann:1'], false]);
    await client.close();
  });

  test.each([
    [false, ['purchase ann']],
    [true, []],
  ])('goes to the retry of a request that has failed, unless that resets (%s)', async (reset, sent) => {
    const { client, user, tracked } = waiting();
    user.reject(new Error('HTTP 502'));
    await new Promise((resolve) => client.on('error', resolve));
    void client.setContext({ id: 'ann' }, { reset });
    expect(tracked).toEqual(sent);
    await client.close();
  });
});

test.each([
  ['the same user', { id: 'ann' }, ['ann']],
  ['another', { id: 'bob' }, []],
  ['nobody', null, []],
])("an event while a user's successor is unknown, who turns out to be %s", async (_, next, sent) => {
  for (const unknown of [Promise.reject(new Error('HTTP 502')), 'pending']) {
    const { client } = observed({ backend: localFlags({}), context: { id: 'ann' } });
    const tracked = [];
    client.on('track', ({ context }) => tracked.push(context.id));
    const changed = client.setContext(unknown);
    if (unknown !== 'pending') await changed;
    client.track('click');
    await client.setContext(next);
    expect(tracked).toEqual(sent);
  }
});

test('attributes that are added while the user is pending are merged into them', async () => {
  const { client } = observed({ backend: localFlags({}), context: 'pending' });
  for (const part of [{ country: 'DE' }, { locale: 'de' }]) void client.updateContext(part);
  await client.setContext({ id: 'ann' });
  expect(client.context).toEqual({ id: 'ann', country: 'DE', locale: 'de' });
});

test("rules that came with the last user's credentials are dropped", () => {
  const backend = manualBackend();
  const { client } = observed({ backend });
  backend.answer({ name: 'first' });
  backend.host.onUserChange(() => true);
  void client.updateContext({ plan: 'pro' });
  expect([client.status, client.getValue('name', 'gone')]).toEqual(['ready', 'first']);
  void client.setContext({ id: 'bob' });
  expect([client.status, client.getValue('name', 'gone')]).toEqual(['reconciling', 'gone']);
  void client.close();
});
