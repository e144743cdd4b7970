import type { FlagReader } from './api';
import { attempt } from './attempt';
import type { Connection } from './backend';
import type { Attributes } from './context';
import { createDeferred } from './deferred';
import { createEmitter } from './emitter';
import { createEngine, type Engine } from './engine';
import type { ClientOptions, RequestOptions } from './options';
import { addOverrides } from './overrides';
import { createReader } from './reader';

/** One request's flags from a remote backend. It throws at once if the backend cannot serve requests. */
export function loadRequest(connection: Connection, context: Attributes, request: RequestOptions) {
  if (!connection.load) throw new Error('This backend holds one context, so it cannot serve `forContext`.');
  return connection.load(context, request);
}

/** Makes a client's `forContext`. A reader holds on to the client, never the reverse, so it needs no closing. */
export function requestReaders(client: Engine, connection: Connection, outside: ClientOptions['overrides']) {
  const { shared, options } = client;
  const source = client.session.state;
  let failing = false;

  return (context: unknown, request: RequestOptions = {}): FlagReader => {
    const overrides = new Map(options.overrides);
    if (typeof outside === 'function') {
      const values = attempt(() => outside(request), shared.report);
      addOverrides(overrides, '`overrides`', values, shared.report);
    }
    let wanted = false;
    let asked = false;
    const deferred = createDeferred(() => session.state.identified);
    const engine = createEngine(shared, {
      events: createEmitter(shared.report),
      experiments: { ...options.experiments, url: request.url ?? options.experiments.url },
      overrides,
      store: options.store?.forRequest?.(request) ?? options.store,
      isRequest: true,
      onContext() {
        deferred.flush();
        load();
      },
    });
    const { session } = engine;

    /** Asks a remote backend for this user's flags, once they are wanted and the user is known. */
    function load() {
      if (!wanted || asked || !session.state.identified || !shared.isRemote()) return;
      asked = true;
      const fetchFlags = async () => {
        const flags = await loadRequest(connection, session.state.context, request);
        session.publish(flags, { cached: !!flags.failure });
        if (flags.failure) fail(flags.failure);
        else failing = false;
      };
      fetchFlags().catch(fail);
    }

    function fail(thrown: unknown) {
      session.fail(thrown, true);
      if (!failing) shared.report(thrown);
      failing = true;
      options.events.emit('error', session.state.error);
    }

    /** Takes the client's rules as they are now. One request sees one version of them. */
    function takeRules() {
      if (source.flags) session.publish(source.flags, { cached: !source.confirmed });
      const outage = source.failure ?? (!source.confirmed && source.error);
      if (outage) session.fail(outage, source.expired);
    }

    session.setContext(context);
    if (!shared.isRemote()) {
      takeRules();
      if (!source.confirmed && !source.expired) void client.session.ready({ fresh: true }).then(takeRules);
    } else if (!connection.load) {
      wanted = true;
      load();
    }
    session.settle();

    // V8 takes a function that is written straight into a property for long-lived, and the reader would live as long.
    const ready: FlagReader['ready'] = (waiting) => {
      wanted = true;
      load();
      return session.ready(waiting);
    };
    const reader = createReader(engine, deferred.run);
    reader.ready = ready;
    return reader;
  };
}
