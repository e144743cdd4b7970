import type { Backend } from 'halyard-flags';
import { connectRemote, postJson } from '../http';
import { connectionAt, type GrowthBookApiOptions, POLL_INTERVAL } from './api';
import { parseResults, redactResults } from './remoteResults';

/** Options of `growthbookRemote`. It polls every 30 s while it has no stream. */
export interface GrowthBookRemoteOptions extends GrowthBookApiOptions {
  /** The address of GrowthBook Proxy, or of a self-hosted GrowthBook. */
  apiHost: string;
  /** The key of an SDK connection with remote evaluation. */
  clientKey: string;
}

/** A backend whose flags GrowthBook's server evaluates, so that the page holds neither rules nor a rule engine. */
export function growthbookRemote(options: GrowthBookRemoteOptions): Backend {
  const { url, listen } = connectionAt('growthbookRemote', 'eval', options ?? {});
  return {
    connect(host) {
      const { forcedVariations = {}, url: pageUrl = '' } = host.experiments;
      return connectRemote(host, options, {
        url,
        scope: [forcedVariations, pageUrl],
        pollInterval: POLL_INTERVAL,
        listen,
        event: ({ type }) => type === 'features-updated' || type === 'features',
        request: (attributes, occasion) =>
          postJson(url, { attributes, forcedVariations, forcedFeatures: [], url: occasion.url ?? pageUrl }),
        parse: parseResults,
        redact: redactResults,
      });
    },
  };
}
