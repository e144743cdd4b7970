import {
  createClient,
  localFlags,
  type ClientOptions,
  type ContextInput,
  type FlagClient,
  type FlagInput,
  type Snapshot,
} from 'halyard-flags';
import type { Adapter, App, Part } from '../binding';
import { manualBackend } from '../manualBackend';

export type Stage = ReturnType<typeof createStage>;

/** Makes clients and apps for the tests of the current `describe`, and ends them after each. */
export function createStage(adapter: Adapter) {
  const { act } = adapter;
  const apps = new Set<App>();
  const clients: FlagClient[] = [];
  const logger = { debug() {}, error: jest.fn() };

  function connect(options: ClientOptions) {
    const client = createClient({ context: { id: 'u1' }, storage: false, timeout: 60_000, logger, ...options });
    const exposures: string[] = [];
    client.on('exposure', ({ experiment, result }) => {
      exposures.push(`${experiment.key} ${result.hashValue} ${result.value}`);
    });
    clients.push(client);
    return { client, exposures };
  }

  function local(flags: FlagInput, options?: ClientOptions) {
    const backend = localFlags(flags);
    const update = (next: FlagInput) => act(() => backend.update(next));
    return { backend, update, ...connect({ backend, ...options }) };
  }

  function remote(options?: ClientOptions) {
    const backend = manualBackend({ remote: true });
    const answer = (flags: FlagInput) => act(() => backend.answer(flags));
    return { backend, answer, ...connect({ backend, ...options }) };
  }

  const switchUser = (client: FlagClient, id: string, plan = 'free') => act(() => void client.setContext({ id, plan }));

  async function mountFrom(snapshot: Snapshot | undefined, client: FlagClient, ...parts: Part[]) {
    const app = await adapter.mount(client, parts, snapshot);
    apps.add(app);
    return app;
  }

  /** Mounts an app whose provider follows its user. */
  async function mountAs(user: ContextInput, client: FlagClient, ...parts: Part[]) {
    const app = await adapter.mount(client, parts, undefined, { user });
    apps.add(app);
    return app;
  }

  const mount = (client: FlagClient, ...parts: Part[]) => mountFrom(undefined, client, ...parts);

  async function unmount(app: App) {
    apps.delete(app);
    await app.unmount();
    await act(() => {});
  }

  afterEach(async () => {
    for (const app of apps) await unmount(app);
    for (const client of clients.splice(0)) await client.close();
    history.replaceState(null, '', '/');
    // The client catches what its listeners throw, so a fault in a binding would otherwise pass unseen.
    const logged = logger.error.mock.calls.splice(0).map((parts) => parts.map(String).join(' '));
    expect(logged.filter((message) => !message.includes('The backend is down.'))).toEqual([]);
  });

  return { adapter, act, connect, local, remote, switchUser, mount, mountAs, mountFrom, unmount };
}
