import { adoptOption } from './binding/adopt';
import type { FlagClient } from './contract/api';
import type { BackendHost } from './contract/backend';
import type { Harness } from './contract/harness';
import type { Hook } from './contract/hooks';
import type { ClientOptions } from './contract/options';
import type { FlagStorage } from './contract/stores';
import { createExposures } from './effects/exposures';
import { post } from './effects/outbox';
import { createStickyMemory, isEditable, save, setWritable } from './effects/sticky';
import { createAddress } from './reads/address';
import { createEngine, forget, touch, upToDate, type Shared } from './reads/engine';
import { addOverrides } from './reads/overrides';
import { createReader } from './reads/reader';
import { refreshIfStale } from './reads/refreshIfStale';
import { requestReaders } from './requests';
import { setContext, updateContext } from './state/identity';
import { change, close, fail, hold, publish, setStarted } from './state/session';
import { identifiersOf } from './state/person';
import { isIdentified } from './state/user';
import { whenReady, whenReconciled } from './state/waiting';
import { storageStore } from './storage/documents';
import { openStorage } from './storage/storage';
import { createVisitor } from './storage/visitor';
import { attempt, logTo, outsideZone } from './support/attempt';
import { emit, listen, silence, type Emitter } from './support/emitter';
import { stopOnHotReload } from './support/hotReload';
import { isPrerendering, whenOpened } from './support/prerendering';
import { offIfText } from './support/switches';

type Outside = { __TEST_FEATURES__?: unknown; __HALYARD__?: Harness } | undefined;

/** A hook that is typed for OpenFeature's SDK, whose enums no structural type can name. */
type OpenFeatureHook = { [Stage in keyof Hook]?: CallableFunction };

/** Creates the client that feeds an app's flags. Its `hooks` may be those published for OpenFeature. */
export function createClient(
  options: Omit<ClientOptions, 'hooks'> & { hooks: readonly (Hook | OpenFeatureHook)[] },
): FlagClient;
/** Creates the client that feeds an app's flags. */
export function createClient(options?: ClientOptions): FlagClient;
export function createClient(given: object = {}): FlagClient {
  const options: ClientOptions = given;
  const { timeout = 3000, experiments = {}, logger = console, bootstrap } = options;
  const report = logTo(logger);
  const acceptsOverrides = offIfText('overrides', options.overrides, report) !== false;
  const stickyBuckets = offIfText('stickyBuckets', options.stickyBuckets, report);
  const storageOption = offIfText('storage', options.storage, report);
  // The rules take only `true` for these two, so all that is left is to say so.
  for (const name of ['forceByQuery', 'qaMode'] as const) offIfText(name, experiments[name], report);
  const outside = acceptsOverrides ? (globalThis.window as Outside) : undefined;
  const member = outside?.__HALYARD__?.join(options);
  const { backend, hooks = [] } = member ?? options;
  if (backend && !backend.connect) throw new TypeError('`backend` must be a backend, such as `localFlags({...})`.');
  if (!(timeout >= 0)) throw new TypeError('`timeout` must be a number of milliseconds.');

  const events: Emitter = { report };
  const overrides = new Map<string, unknown>();
  let storage = open(storageOption);
  let connected = false;
  const visitor = createVisitor(() => storage, options.visitor);

  const address = createAddress(() => {
    forget(engine);
    // A router may be changing the address in the middle of a render.
    void Promise.resolve().then(() => touch(engine));
  });
  const shared: Shared = {
    timeout,
    hooks,
    logger,
    acceptsOverrides,
    visitor,
    userChangeListeners: [],
    hasBackend: !!backend,
    connection: {},
    exposures: createExposures(events),
    stickyMemory: createStickyMemory(),
    assignmentsAreEditable: typeof stickyBuckets === 'object' && !!stickyBuckets && isEditable(stickyBuckets),
    isRemote: () => !!shared.connection.setContext,
    onTrack(event) {
      emit(events, 'track', event);
      attempt(() => outsideZone(() => shared.connection.track?.(event)), report);
    },
  };
  const engine = createEngine({
    shared,
    events,
    experiments,
    overrides,
    store: stickyBuckets === true ? storageStore(() => storage) : stickyBuckets || undefined,
    url: () => experiments.url ?? address.current(),
    onContext({ context }) {
      if (!options.servesRequestsOnly) void call(() => shared.connection.setContext?.(context));
      updateConnection();
    },
    onUserChange: () => shared.userChangeListeners.filter((listener) => call(listener)).length > 0,
  });
  const { session, sticky } = engine;
  session.servesRequestsOnly = options.servesRequestsOnly;
  if (sticky) sticky.mayStore = options.mayStore;

  /** Nothing is written before the user is known, and a write that has waited is dropped with its storage. */
  function open(option: ClientOptions['storage']) {
    const opened: FlagStorage | undefined = openStorage(option, report, (write) =>
      post(session.user, report, {
        isDue: isIdentified,
        send: () => opened === storage && !engine.isUnseen && options.mayStore?.() !== false && write(),
      }),
    );
    return opened;
  }

  /** Calls the backend, for which throwing is one more way to fail. */
  const call = <T>(task: () => T) =>
    attempt(
      () => outsideZone(task),
      (thrown) => fail(session, thrown, true),
    );

  /** A remote backend starts only once there is a context to ask about. */
  function updateConnection() {
    const wanted = !!session.started && (connected || isIdentified(session.user) || !shared.isRemote());
    if (wanted === connected) return;
    connected = wanted;
    call(() => (wanted ? shared.connection.start?.() : shared.connection.stop?.()));
  }

  // Two tabs that enrol at the same moment overwrite each other's document; each then adds back its own part.
  function onStorage({ key, newValue }: StorageEvent) {
    const document = key && newValue && sticky!.documents.get(key);
    if (document) save(sticky!, document);
  }

  function run(started: boolean) {
    if (started === !!session.started || session.closed) return;
    setStarted(session, started);
    updateConnection();
    if (stickyBuckets !== true) return;
    globalThis.window?.[session.started ? 'addEventListener' : 'removeEventListener']?.('storage', onStorage as never);
  }

  function changeUser(context: unknown, { reset }: { reset?: boolean } = {}) {
    setContext(upToDate(engine).session, context, { reset });
    return whenReconciled(session);
  }

  /** A first context that is plainly anonymous says what the app's visitors look like, so a logout goes back to it. */
  function rememberVisitor() {
    const { user } = session;
    if (options.visitor || user.isVisitor || !user.identified) return;
    const { context } = user;
    const id = visitor.knownId();
    const isAnonymous = context.anonymous === true || (id && Object.values(context).includes(id));
    if (!isAnonymous || identifiersOf(context, id).length) return;
    shared.visitor.firstContext = context;
  }

  const host: BackendHost = {
    timeout,
    experiments,
    publish: (flags, about) => publish(session, flags, about),
    fail: (error, final) => fail(session, error, final),
    // A context that the app has promised is newer than what a vendor's SDK knows.
    setContext(context, how) {
      if (!upToDate(engine).session.user.promised) setContext(session, context, { ...how, isFromBackend: true });
    },
    storage: () => storage,
    isDefaultVisitor: (context) => context === session.user.context && !!session.user.isDefaultVisitor,
    onUserChange(listener, options) {
      shared.userChangeListeners.push(listener);
      shared.mayDropRules ||= !options?.passive;
    },
  };

  const reader = createReader(engine, (waiting) => {
    const refreshing = refreshIfStale(upToDate(engine));
    return refreshing ? refreshing.then(() => whenReady(session, waiting)) : whenReady(session, waiting);
  });
  const client: FlagClient = Object.assign(reader, {
    setContext: changeUser,
    updateContext(part: object) {
      updateContext(upToDate(engine).session, part);
      return whenReconciled(session);
    },
    override(key: string, value: unknown) {
      overrides.set(key, value ?? null);
      touch(engine);
    },
    clearOverrides(keys: readonly string[] = [...overrides.keys()]) {
      for (const key of keys) overrides.delete(key);
      touch(engine);
    },
    setStorage(given: ClientOptions['storage']) {
      const next = offIfText('storage', given, report);
      storage = open(next);
      visitor.save();
      if (sticky) setWritable(sticky, next !== false);
      touch(engine);
    },
    forContext: requestReaders(engine, options.overrides),
    async refresh() {
      if (connected) await call(() => shared.connection.refresh?.());
    },
    start: () => run(true),
    stop: () => run(false),
    async close() {
      if (session.closed) return;
      run(false);
      silence(events);
      address.release();
      close(session);
      await attempt(() => shared.connection.close?.(), report);
    },
  });

  // `storage: false` is how an app starts without consent. A store of its own is the app's to switch off.
  if (sticky?.store.keptIn) setWritable(sticky, storageOption !== false);
  addOverrides(overrides, '`window.__TEST_FEATURES__`', outside?.__TEST_FEATURES__, report);
  change(session, () => {
    shared.connection = call(() => backend?.connect(host)) ?? {};
    setContext(session, options.context);
    rememberVisitor();
    if (bootstrap) adoptOption(engine, bootstrap);
  });
  // Other pages may store assignments while this one waits to be opened.
  if (sticky && isPrerendering()) whenOpened(() => touch(engine));
  member?.attach(
    client,
    overrides,
    shared.exposures.latest,
    (event, listener) => listen(events, event, listener),
    (status, error) => hold(session, status, error),
  );
  try {
    // Bundlers drop this from a production build.
    if (globalThis.window && process.env.NODE_ENV !== 'production') stopOnHotReload(client.stop);
  } catch {
    // Without a bundler there is no `process`, and no hot reloading.
  }
  run(options.autoStart ?? true);
  return client;
}
