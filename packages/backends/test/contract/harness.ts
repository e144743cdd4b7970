import { type ClientOptions, createClient, type FlagClient, type Status } from 'halyard-flags';
import { faultyServer } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import type { StreamOptions } from '../../src/http';
import type { Adapter, Switches } from './adapter';

export const CACHE_KEY = 'halyard:v1:cache';

/** A storage whose content a test can see. */
export function mapStorage(initial: Record<string, string> = {}) {
  const items = new Map(Object.entries(initial));
  return {
    items,
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, value: string) => void items.set(key, value),
    removeItem: (key: string) => void items.delete(key),
    dump: () => JSON.stringify([...items]),
  };
}

/** For showing that something does not happen. */
export const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export const reaches = (client: FlagClient, status: Status) => until(() => expect(client.status).toBe(status));

async function createRig(adapter: Adapter) {
  const clients: FlagClient[] = [];
  const state = {
    flags: { a: true } as Switches,
    byUser: {} as Record<string, Switches>,
    byToken: {} as Record<string, Switches>,
  };
  const server = await faultyServer((request) =>
    adapter.answer(
      state.byToken[`${request.headers['x-token']}`] ?? state.byUser[adapter.userOf?.(request) ?? ''] ?? state.flags,
      request,
    ),
  );

  /** A client with no stream and no polling unless asked for, and a record of its statuses and log. */
  function connect(options: ClientOptions = {}, backendOptions: StreamOptions = {}) {
    const logged: string[] = [];
    const client = createClient({
      backend: adapter.create(server.url, { streaming: false, pollInterval: 0, ...backendOptions }),
      context: { id: 'ann' },
      timeout: 15_000,
      logger: { debug() {}, error: (...parts) => logged.push(parts.join(' ')) },
      ...options,
    });
    const statuses = [client.status];
    client.on('status', (status) => statuses.push(status));
    clients.push(client);
    return Object.assign(client, { logged, statuses });
  }

  async function ready(options?: ClientOptions, backendOptions?: StreamOptions) {
    const client = connect(options, backendOptions);
    await reaches(client, 'ready');
    return client;
  }

  return Object.assign(state, {
    server,
    connect,
    ready,
    /** A ready client whose stream is open. */
    async live(options?: ClientOptions, backendOptions?: StreamOptions) {
      const open = server.streams.size;
      const client = await ready(options, { streaming: undefined, ...backendOptions });
      await until(() => server.streams.size > open);
      return client;
    },
    /** Changes the flags, and says so on the streams. */
    push(flags: Switches) {
      state.flags = flags;
      server.write(adapter.announce!(flags));
    },
    close: () => Promise.all([...clients.map((client) => client.close()), server.close()]),
  });
}

export type Rig = Awaited<ReturnType<typeof createRig>>;
export type Scenario = (title: string, body: (rig: Rig) => Promise<unknown>) => void;

/** Declares tests that each get a server of their own. They mostly wait for timers, so they run side by side. */
export const scenarios =
  (adapter: Adapter, declare: jest.It = test.concurrent): Scenario =>
  (title, body) =>
    declare(
      title,
      async () => {
        const rig = await createRig(adapter);
        try {
          await body(rig);
        } finally {
          await rig.close();
        }
      },
      60_000,
    );
