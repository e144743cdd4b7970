import type { FlagKey, Snapshot } from 'halyard-flags';
import type { FlagServerOptions, PrerenderOptions, RequestFlags } from './api';
import { keysFor } from './keys';
import { openClient, type OpenClient } from './openClient';
import type { PageFlags } from './page';

/** How long the client waits for the build's next page. An open stream would keep the build from exiting. */
const LINGER = 1000;
const OF_A_USER = ['exposures', 'assignments', 'experiment', 'experimentResult'];

const mapValues = <T>(table: Readonly<Record<string, T>>, change: (value: T) => T) =>
  Object.fromEntries(Object.entries(table).map(([key, value]) => [key, change(value)]));

const withoutUser = (flags: Snapshot['flags']) =>
  mapValues(flags, (result) =>
    Object.fromEntries(Object.entries(result).filter(([name]) => !OF_A_USER.includes(name))),
  );

/** Drops the build's address, and enrolments: a remote service may make them even for a user with no id. */
function forNobody({ flags, typed, ...rest }: Snapshot): Snapshot {
  delete rest.shown;
  delete rest.counted;
  // Inline experiments were off too, and must hydrate so.
  return {
    ...rest,
    address: { enabled: false },
    flags: withoutUser(flags),
    ...(typed && { typed: mapValues(typed, withoutUser) }),
  };
}

/** Serves pages that are built ahead from a client of their own, which closes after the last of them. */
export function createPrerenderer(server: FlagServerOptions) {
  const { backend, timeout, logger, experiments } = server;
  const options = { backend, timeout, logger, experiments: { ...experiments, enabled: false } };
  let opened: OpenClient | undefined;
  let waiting = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function close() {
    void opened?.close();
    opened = undefined;
  }

  return ({ url, context = {} }: PrerenderOptions = {}): RequestFlags => {
    clearTimeout(timer);
    const { client } = (opened ??= openClient(options, { autoStart: true, context: {}, servesRequestsOnly: true }));
    const reader = client.forContext(context, { url });
    waiting++;
    void reader.ready().then(() => {
      if (!--waiting) timer = setTimeout(close, LINGER);
    });

    const takeSnapshot = reader.dehydrate.bind(reader);
    const dehydrate = (keys?: readonly FlagKey[]) => forNobody(takeSnapshot(keysFor(server, keys)));
    return Object.assign(reader, {
      anonymousId: undefined,
      dehydrate,
      setCookies: () => [],
      applyTo() {},
      forPage: (keys?: readonly FlagKey[]): PageFlags => ({
        bootstrap: dehydrate(keys),
        ...(server.consent && { consent: 'pending' }),
        ...(server.keys === 'all' && { allKeys: true }),
      }),
    });
  };
}
