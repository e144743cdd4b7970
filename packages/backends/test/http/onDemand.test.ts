import { type Backend, createClient, firstOf, lazyBackend, localFlags, shadow } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';
import { flagGuard } from 'halyard-flags/vue';
import { payloadOf } from '../growthbook/adapters';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const remote: Backend = {
  connect(host) {
    const flags = { keys: () => [], evaluate: () => undefined };
    return { setContext: (context) => host.publish(flags, { context }), load: async () => flags };
  },
};

const wrappers: [string, (backend: Backend) => Backend][] = [
  ['alone', (backend) => backend],
  ['under firstOf', (backend) => firstOf(backend, localFlags({}))],
  ['beside a remote backend', (backend) => firstOf(backend, remote)],
  ['under lazyBackend', (backend) => lazyBackend(async () => backend)],
  ['under shadow', (backend) => shadow(backend, localFlags({}), () => {})],
];

async function startServer(wrap: (backend: Backend) => Backend, options: object) {
  const service = { flag: 'first', hangs: false, requests: 0 };
  async function fetch(_url: string, { headers }: RequestInit) {
    service.requests++;
    if (service.hangs) await new Promise(() => {});
    const token = headers!['x-token'];
    return Response.json(payloadOf({ [token ?? service.flag]: true }));
  }
  const backend = wrap(growthbook({ url: 'https://flags.example', fetch, ...options }));
  const client = createClient({ backend, context: { id: 'ann' }, logger: { debug() {}, error() {} } });
  await client.ready();
  async function page() {
    const reader = client.forContext({ id: 'bob' });
    return [await reader.ready(), ...reader.keys()];
  }
  return { service, client, page };
}

describe.each(wrappers)('%s', (_, wrap) => {
  test('flags older than staleTime are refreshed once for many readers, with no timer', async () => {
    const { service, page } = await startServer(wrap, { staleTime: 10_000 });
    service.flag = 'second';
    await jest.advanceTimersByTimeAsync(9999);
    expect([await page(), jest.getTimerCount()]).toEqual([['ready', 'first'], 0]);
    await jest.advanceTimersByTimeAsync(3_600_000);
    expect(service.requests).toBe(1);
    expect(await Promise.all([page(), page(), page()])).toEqual(Array(3).fill(['ready', 'second']));
    expect(service.requests).toBe(2);
  });

  test('a service that hangs costs one wait, and readers then get the old flags as stale', async () => {
    const { service, client, page } = await startServer(wrap, { staleTime: 10_000 });
    await jest.advanceTimersByTimeAsync(10_000);
    service.hangs = true;
    const first = page();
    await jest.advanceTimersByTimeAsync(2999);
    expect([await first, await page()]).toEqual(Array(2).fill(['stale', 'first']));
    Object.assign(service, { hangs: false, flag: 'second' });
    await jest.advanceTimersByTimeAsync(4000);
    expect(await page()).toEqual(['ready', 'second']);
    await client.close();
    expect(jest.getTimerCount()).toBe(0);
  });

  test('by default, a process whose timers have stood still refreshes before it serves', async () => {
    const { service, client, page } = await startServer(wrap, {});
    service.flag = 'second';
    jest.clearAllTimers();
    await jest.advanceTimersByTimeAsync(120_000);
    expect(await page()).toEqual(['ready', 'second']);
    await client.close();
  });

  test("rules that came with one user's token are not served to the next", async () => {
    let token = 'ann';
    const { service, client } = await startServer(wrap, { headers: () => ({ 'x-token': token }) });
    void client.setContext({ id: 'ann, under another id' });
    expect([client.status, client.keys(), service.requests]).toEqual(['ready', ['ann'], 1]);
    token = 'bob';
    const changed = client.setContext({ id: 'bob' });
    expect(client.keys()).toEqual([]);
    expect([await changed, client.keys()]).toEqual(['ready', ['bob']]);

    token = 'cy';
    service.hangs = true;
    void client.setContext({ id: 'bob' }, { reset: true });
    await jest.advanceTimersByTimeAsync(3000);
    expect([client.keys(), client.status]).toEqual([[], expect.stringMatching(/stale|error/)]);
    await client.close();
  });
});

test("a token that changes for shadow's `next` takes no flags away, and compares no user with another", async () => {
  let token = 'ann';
  const fetch = async (_url: string, { headers }: RequestInit) =>
    Response.json({ features: { who: { defaultValue: headers!['x-token'] } } });
  const next = growthbook({ url: 'https://flags.example', fetch, headers: () => ({ 'x-token': token }) });
  const current = localFlags({ who: { defaultValue: 'ann', rules: [{ condition: { id: 'bob' }, force: 'bob' }] } });
  const differs = jest.fn();
  const client = createClient({ backend: shadow(current, next, differs), context: { id: 'ann' } });
  for (const id of ['bob', 'ann']) {
    await client.refresh();
    await jest.advanceTimersByTimeAsync(0);
    client.getValue('who', '');
    token = id;
    void client.setContext({ id });
    expect([client.status, client.peek('who').value]).toEqual(['ready', id]);
    if (id === 'ann') client.getValue('who', '');
    await jest.advanceTimersByTimeAsync(0);
  }
  expect(differs).not.toHaveBeenCalled();
  await client.close();
});

test('a route guard decides on flags that are younger than staleTime', async () => {
  const { service, client } = await startServer((backend) => backend, { staleTime: 10_000 });
  const guard = flagGuard(client, 'first', { redirect: '/' }) as (...parts: unknown[]) => unknown;
  const enter = () => guard({ matched: [] }, { matched: [] });
  service.flag = 'second';
  expect([await enter(), service.requests]).toEqual([true, 1]);
  await jest.advanceTimersByTimeAsync(10_000);
  expect([await enter(), service.requests]).toEqual(['/', 2]);
});
