import type { FlagReader } from './contract/api';
import type { ClientOptions } from './contract/options';
import type { RequestOptions } from './contract/request';
import { createEngine, type Engine } from './reads/engine';
import { listDirectReads } from './reads/forBrowser';
import { addOverrides } from './reads/overrides';
import { createReader } from './reads/reader';
import { refreshIfStale } from './reads/refreshIfStale';
import { createBreaker } from './sources/breaker';
import { loadRequest } from './sources/loadRequest';
import { setContext } from './state/identity';
import { change, fail, makeFinal, publish, runDeadline, type Session } from './state/session';
import { whenReady } from './state/waiting';
import { attempt, isPromise, toError } from './support/attempt';
import { emit } from './support/emitter';

/** Gives a reader the client's rules as they are now. One request sees one version of them. */
function takeRules(session: Session, { user, failure, outcome }: Session, areTooOld?: boolean) {
  if (user.flags) publish(session, user.flags, { cached: areTooOld || !user.confirmed });
  const outage = failure ?? (!user.confirmed && outcome.error);
  if (outage) fail(session, outage, user.deadline.expired);
}

/** Makes a client's `forContext`. A reader holds on to the client, never the reverse, so it needs no closing. */
export function requestReaders(client: Engine, outside: ClientOptions['overrides']) {
  const { shared, session: source } = client;
  const { report } = client.events;
  const breaker = createBreaker(shared.timeout);
  let failing = false;
  let recoveries = 0;

  /** Asks a remote backend for one user's flags. An outage is reported once for all requests. */
  async function fetchFlags(session: Session, request: RequestOptions) {
    const recoveriesBefore = recoveries;
    try {
      const flags = await loadRequest(shared.connection, session.user.context, request, breaker);
      publish(session, flags, { cached: !!flags.failure });
      if (flags.failure) throw flags.failure;
      if (flags.isReused) return;
      if (failing) recoveries++;
      failing = false;
    } catch (thrown) {
      fail(session, thrown, true);
      // A request that hung may fail long after its outage has ended.
      if (failing || recoveries !== recoveriesBefore) return;
      failing = true;
      report(thrown);
      emit(client.events, 'error', toError(thrown));
    }
  }

  return (context: unknown, request: RequestOptions = {}): FlagReader => {
    const overrides = new Map(client.overrides);
    if (typeof outside === 'function')
      addOverrides(
        overrides,
        '`overrides`',
        attempt(() => outside(request), report),
        report,
      );
    const isRemote = shared.isRemote();
    // A backend that cannot serve requests says so at once.
    let wanted = !shared.connection.load;
    let asked = !isRemote;
    const refreshing = isRemote ? undefined : refreshIfStale(client);
    let following: Promise<void> | undefined;
    const isClientLoading = () => !source.user.confirmed && !source.user.deadline.expired;
    const awaitsClient = !isRemote && (refreshing || isClientLoading());

    /** A remote backend is asked once, when its flags are wanted and the user is known. */
    function load() {
      if (!wanted || asked || session.isFinal || !session.user.identified) return;
      asked = true;
      void fetchFlags(session, request);
    }

    /** Takes the client's rules once more, when they are refreshed or confirmed, or its wait has ended. */
    async function followClient() {
      await refreshing;
      // A refresh that has failed ends the wait: on some runtimes the client's own timer has ended with its request.
      const hasFailed = refreshing && source.failure;
      if (!hasFailed && isClientLoading()) await whenReady(source, { fresh: true });
      if (session.isFinal) return;
      takeRules(session, source);
      if (hasFailed) fail(session, hasFailed, true);
    }

    /** The page is made from what the reader has when this resolves, so nothing may change it afterwards. */
    async function ready(waiting?: { fresh?: boolean }) {
      wanted = true;
      load();
      // In an outage the rules at hand will do. Each reader that followed the client would stay in memory until its end.
      if (awaitsClient && (refreshing || waiting?.fresh || !source.failure)) following ??= followClient();
      // Rules that are too old serve only if their refresh fails. The wait for the user runs meanwhile.
      if (refreshing && !session.isFinal) {
        runDeadline(session);
        await following;
      }
      // A request gets no second chance at an inline experiment, so it always waits for the store.
      await whenReady(session, waiting, true);
      makeFinal(session);
      return session.outcome.status;
    }

    const url = request.url ?? client.experiments.url;
    const store = client.sticky?.store;
    const engine = createEngine({
      shared,
      request,
      overrides,
      events: { report },
      experiments: { ...client.experiments, url },
      store: store?.forRequest?.(request) ?? store,
      url: () => url ?? globalThis.location?.href ?? '',
      onContext: load,
    });
    const { session } = engine;
    if (engine.sticky) engine.sticky.readOnly = request.storesNothing;
    if (request.purpose === 'prefetch') listDirectReads(engine);

    change(session, () => {
      // A request has no storage in which an anonymous id would last.
      setContext(session, isPromise(context) ? context.then((user) => user ?? {}) : (context ?? {}));
      if (isRemote) return;
      takeRules(session, source, !!refreshing);
      // A reader with cached rules can be used at once, so it changes only for somebody who waits.
      if (awaitsClient && !source.user.flags) following = followClient();
    });
    return createReader(engine, ready);
  };
}
