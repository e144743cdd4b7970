import { faults, type Received } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import type { Adapter } from './adapter';
import { mapStorage, reaches, type Rig, type Scenario } from './harness';

const tokenOf = ({ headers }: Received) => headers['x-token'];

/** An app whose `headers` function names the user, and a service that answers by that token. */
function signIn(rig: Rig, isAsync: boolean) {
  rig.byToken = { 'token-of-ann': { forAnn: true }, 'token-of-bob': { forBob: true } };
  const read = () => ({ 'x-token': `token-of-${app.user}` });
  const app = { user: 'ann', options: { headers: isAsync ? async () => read() : read } };
  return app;
}

export function tokenContract(declare: Scenario, adapter: Adapter) {
  for (const isAsync of [false, true]) {
    const scenario = (title: string, body: (rig: Rig, app: ReturnType<typeof signIn>) => Promise<unknown>) =>
      declare(`${isAsync ? 'async' : 'sync'} token: ${title}`, (rig) => body(rig, signIn(rig, isAsync)));

    scenario("a user starts from their own cached flags, never another's, and no token is stored", async (rig, app) => {
      const storage = mapStorage();
      await (await rig.ready({ storage }, app.options)).close();
      rig.server.fault = faults.reply({ status: 403 });
      app.user = 'bob';
      const bob = rig.connect({ storage }, app.options);
      expect([await bob.ready({ fresh: true }), bob.statuses]).toEqual(['error', ['initializing', 'error']]);
      app.user = 'ann';
      const ann = rig.connect({ storage }, app.options);
      expect(ann.keys()).toEqual(isAsync ? [] : ['forAnn']);
      expect([await ann.ready({ fresh: true }), ann.keys()]).toEqual(['stale', ['forAnn']]);
      expect(storage.dump()).not.toContain('token');
    });

    scenario('a reply is cached for the token that was sent, not for the one that is there now', async (rig, app) => {
      const storage = mapStorage();
      const held = rig.server.hold();
      const client = rig.connect({ storage }, app.options);
      await until(() => held.length > 0);
      app.user = 'bob';
      held[0]();
      await reaches(client, 'ready');
      rig.server.fault = faults.reply({ status: 403 });
      expect(await rig.connect({ storage }, app.options).ready()).toBe('error');
    });

    for (const [change, context, how] of [
      ['a reset with an equal context', { id: 'ann' }, { reset: true }],
      ['another user', { id: 'bob' }, undefined],
    ] as const) {
      scenario(`${change} drops the flags and the request under way, and sends no tag`, async (rig, app) => {
        const client = await rig.ready({ storage: mapStorage() }, app.options);
        rig.server.hold();
        void client.refresh();
        await until(() => rig.server.requests.length === 2);
        rig.server.fault = undefined;
        app.user = 'bob';
        const changed = client.setContext(context, how);
        expect(client.keys()).toEqual([]);
        expect([await changed, client.keys()]).toEqual(['ready', ['forBob']]);
        const [, abandoned, ...later] = rig.server.requests;
        expect(later.map((request) => [tokenOf(request), request.headers['if-none-match']])).toEqual([
          ['token-of-bob', undefined],
        ]);
        await until(() => abandoned.closed);
      });

      scenario(`${change} gets fallbacks if the service refuses`, async (rig, app) => {
        const client = await rig.ready({ storage: mapStorage() }, app.options);
        rig.server.fault = faults.reply({ status: 403 });
        app.user = 'bob';
        expect([await client.setContext(context, how), client.keys()]).toEqual(['error', []]);
      });
    }

    scenario('a new token gets no tag of the old one', async (rig, app) => {
      const client = await rig.ready({}, app.options);
      app.user = 'bob';
      await client.refresh();
      expect([client.keys(), rig.server.requests[1].headers['if-none-match']]).toEqual([['forBob'], undefined]);
    });

    if (!adapter.userOf) {
      scenario('rules stay for a new user whose headers are the same', async (rig, app) => {
        const client = await rig.ready({}, app.options);
        rig.server.fault = faults.hang;
        const changed = client.setContext({ id: 'bob' });
        expect(client.keys()).toEqual(isAsync ? [] : ['forAnn']);
        expect([await changed, client.keys()]).toEqual(['ready', ['forAnn']]);
      });

      scenario('a token that comes with a pending user brings that user their rules', async (rig, app) => {
        app.user = 'nobody';
        const client = rig.connect({ context: 'pending' }, app.options);
        await client.refresh();
        app.user = 'bob';
        expect([await client.setContext({ id: 'bob' }), client.keys()]).toEqual(['ready', ['forBob']]);
      });
    }

    if (!adapter.announce) continue;

    for (const change of ['setContext', 'refresh'] as const) {
      scenario(`the stream is opened anew with the new token after ${change}`, async (rig, app) => {
        const client = await rig.live({}, app.options);
        app.user = 'bob';
        await client[change]({ id: 'bob' });
        await until(() =>
          expect(rig.server.streamRequests.map((request) => [tokenOf(request), request.closed])).toEqual([
            ['token-of-ann', true],
            ['token-of-bob', false],
          ]),
        );
        rig.byToken = {};
        rig.push({ pushed: true });
        await until(() => client.isOn('pushed'));
      });
    }

    scenario('a stream that ends is reopened with the current token', async (rig, app) => {
      const client = await rig.live({}, app.options);
      app.user = 'bob';
      rig.server.endStreams();
      await until(() => client.isOn('forBob') && rig.server.streams.size === 1);
      expect(rig.server.streamRequests.map(tokenOf)).toEqual(['token-of-ann', 'token-of-bob']);
    });
  }

  declare('a `headers` function that hangs times out, is named, and is asked again', async (rig) => {
    const headers = jest.fn(async () => ({})).mockReturnValueOnce(new Promise(() => {}));
    const client = rig.connect({ timeout: 100, storage: mapStorage() }, { headers });
    await until(() => expect(client.error?.message).toContain('`headers` function timed out'));
    await reaches(client, 'ready');
    expect([headers.mock.calls.length, rig.server.requests.length]).toEqual([2, 1]);
  });

  if (!adapter.announce) return;

  declare('headers that differ in every call get live updates, and use no value twice', async (rig) => {
    let count = 0;
    const client = await rig.live({}, { headers: () => ({ 'x-token': `${count++}` }) });
    rig.push({ b: true });
    await until(() => client.isOn('b') && rig.server.streamRequests.length === 2 && rig.server.requests.length === 3);
    const tokens = [...rig.server.requests, ...rig.server.streamRequests].map(tokenOf);
    expect(new Set(tokens).size).toBe(5);
  });
}
