import type { FlagClient } from './api';
import { attempt, logTo, outsideZone } from './attempt';
import type { Connection } from './backend';
import { createDeferred } from './deferred';
import { createEmitter } from './emitter';
import { createEngine, type Shared } from './engine';
import { createExposures } from './exposures';
import type { Harness } from './harness';
import { hydrate } from './hydrate';
import type { ClientOptions, FlagStorage } from './options';
import { addOverrides } from './overrides';
import { createReader } from './reader';
import { requestReaders } from './requests';
import { storageStore } from './sticky';
import { openStorage } from './storage';

type Outside = { __TEST_FEATURES__?: unknown; __HALYARD__?: Harness } | undefined;

/** Creates the client that feeds an app's flags. */
export function createClient(options: ClientOptions = {}): FlagClient {
  const { timeout = 3000, experiments = {}, logger = console, stickyBuckets, bootstrap } = options;
  const acceptsOverrides = options.overrides !== false;
  const outside = acceptsOverrides ? (globalThis.window as Outside) : undefined;
  const member = outside?.__HALYARD__?.join(options);
  const { backend, hooks = [] } = member ?? options;
  if (backend && !backend.connect) throw new TypeError('`backend` must be a backend, such as `localFlags({...})`.');
  if (!(timeout >= 0)) throw new TypeError('`timeout` must be a number of milliseconds.');

  const report = logTo(logger);
  const events = createEmitter(report);
  const overrides = new Map<string, unknown>();
  const deferred = createDeferred(() => state.identified);
  let storage = open(options.storage);
  let connection: Connection = {};
  let connected = false;

  const shared: Shared = {
    timeout,
    hooks,
    logger,
    report,
    hasBackend: !!backend,
    acceptsOverrides,
    exposures: createExposures(events),
    isRemote: () => !!connection.setContext,
    track(event) {
      events.emit('track', event);
      attempt(() => outsideZone(() => connection.track?.(event)), report);
    },
  };
  const engine = createEngine(shared, {
    events,
    experiments,
    overrides,
    store: stickyBuckets === true ? storageStore(() => storage) : stickyBuckets || undefined,
    onContext(context) {
      if (!state.closed) deferred.flush();
      void call(() => connection.setContext?.(context));
      updateConnection();
    },
  });
  const { session, sticky } = engine;
  const { state } = session;

  /** A write that has waited for the context is dropped if the app has given up this storage meanwhile. */
  function open(option: ClientOptions['storage']) {
    const opened: FlagStorage | undefined = openStorage(option, (write) =>
      deferred.run(() => opened === storage && write()),
    );
    return opened;
  }

  /** Calls the backend, for which throwing is one more way to fail. */
  const call = <T>(task: () => T) =>
    attempt(
      () => outsideZone(task),
      (thrown) => session.fail(thrown, true),
    );

  /** A remote backend starts only once there is a context to ask about. */
  function updateConnection() {
    const wanted = state.started && (connected || state.identified || !shared.isRemote());
    if (wanted === connected) return;
    connected = wanted;
    call(() => (wanted ? connection.start?.() : connection.stop?.()));
  }

  // Two tabs that enrol at the same moment overwrite each other's document; each then adds back its own part.
  const onStorage = ({ key, newValue }: StorageEvent) => key && newValue && sticky?.restore(key);

  function setStarted(started: boolean) {
    if (started === state.started || state.closed) return;
    session.setStarted(started);
    updateConnection();
    if (stickyBuckets !== true) return;
    globalThis.window?.[state.started ? 'addEventListener' : 'removeEventListener']?.('storage', onStorage as never);
  }

  function setContext(context: unknown, { reset }: { reset?: boolean } = {}) {
    if (session.setContext(context, reset)) engine.contextChanges++;
    session.settle();
    return session.reconciled();
  }

  const host = { publish: session.publish, fail: session.fail, storage: () => storage, timeout, experiments };
  connection = call(() => backend?.connect(host)) ?? {};
  shared.hooks = [...hooks, ...(connection.hooks ?? [])];

  const client: FlagClient = Object.assign(createReader(engine, deferred.run), {
    setContext,
    updateContext: (part: object) =>
      setContext(
        state.promised?.then((context) => ({ ...(context as object), ...part })) ?? { ...state.context, ...part },
      ),
    override(key: string, value: unknown) {
      overrides.set(key, value ?? null);
      engine.touch();
    },
    clearOverrides(keys: readonly string[] = [...overrides.keys()]) {
      for (const key of keys) overrides.delete(key);
      engine.touch();
    },
    setStorage(next: ClientOptions['storage']) {
      storage = open(next);
      sticky?.saveAll();
      engine.touch();
    },
    forContext: requestReaders(engine, connection, options.overrides),
    async refresh() {
      if (connected) await call(() => connection.refresh?.());
    },
    start: () => setStarted(true),
    stop: () => setStarted(false),
    async close() {
      if (state.closed) return;
      setStarted(false);
      state.closed = true;
      events.listeners.clear();
      session.settle();
      await attempt(() => connection.close?.(), report);
    },
  });

  addOverrides(overrides, '`window.__TEST_FEATURES__`', outside?.__TEST_FEATURES__, report);
  session.setContext(options.context ?? {});
  engine.bootstrap = bootstrap;
  if (bootstrap) hydrate(client, bootstrap);
  else session.settle();
  member?.attach(client, overrides, shared.exposures.latest, events.on, session.hold);
  setStarted(options.autoStart ?? true);
  return client;
}
