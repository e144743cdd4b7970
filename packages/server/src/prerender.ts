import type { Evaluation, FlagKey, Snapshot } from 'halyard-flags';
import type { FlagServerOptions, PrerenderOptions, RequestFlags } from './api';
import { openClient, type OpenClient } from './openClient';

/** How long the client waits for the build's next page. An open stream would keep the build from exiting. */
const LINGER = 1000;
const OF_A_USER = ['exposures', 'assignments', 'experiment', 'experimentResult'] as const;

/** A remote service may enrol even a user with no id. */
function forNobody(snapshot: Snapshot): Snapshot {
  for (const flags of [snapshot.flags, ...Object.values(snapshot.typed ?? {})]) {
    for (const evaluation of Object.values<Evaluation>(flags)) for (const name of OF_A_USER) delete evaluation[name];
  }
  return snapshot;
}

/** Serves pages that are built ahead from a client of their own, which closes after the last of them. */
export function createPrerenderer({ backend, timeout, logger, experiments }: FlagServerOptions) {
  const options = { backend, timeout, logger, experiments: { ...experiments, enabled: false }, stickyBuckets: false };
  let opened: OpenClient | undefined;
  let waiting = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function close() {
    void opened?.close();
    opened = undefined;
  }

  return ({ url, context = {} }: PrerenderOptions = {}): RequestFlags => {
    clearTimeout(timer);
    const { client } = (opened ??= openClient(options, { autoStart: true }));
    const reader = client.forContext(context, { url });
    waiting++;
    void reader.ready().then(() => {
      if (!--waiting) timer = setTimeout(close, LINGER);
    });

    const takeSnapshot = reader.dehydrate.bind(reader);
    const dehydrate = (keys?: readonly FlagKey[]) => forNobody(takeSnapshot(keys));
    return Object.assign(reader, {
      anonymousId: undefined,
      dehydrate,
      setCookies: () => [],
      forPage: (keys?: readonly FlagKey[]) => ({ bootstrap: dehydrate(keys) }),
    });
  };
}
