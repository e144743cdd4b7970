import type { Backend } from 'halyard-flags';
import { checkOptions, connectRemote, postJson, type ReadEvent } from '../http';
import { type GrowthBookApiOptions, routeOf } from './api';
import { parseResults, redactResults } from './remoteResults';

/** Options of `growthbookRemote`. It polls every 30 s while it has no stream. */
export interface GrowthBookRemoteOptions extends GrowthBookApiOptions {
  /** The address of GrowthBook Proxy, or of a self-hosted GrowthBook. */
  apiHost: string;
  /** The key of an SDK connection with remote evaluation. */
  clientKey: string;
}

const readEvent: ReadEvent = ({ type }) => type === 'features-updated' || type === 'features';

/** A backend whose flags GrowthBook's server evaluates, so that the page holds neither rules nor a rule engine. */
export function growthbookRemote(given: GrowthBookRemoteOptions): Backend {
  const options = checkOptions('growthbookRemote', given);
  const protocol = routeOf('growthbookRemote', 'eval', options, readEvent);
  return {
    connect(host) {
      const { forcedVariations = {}, url: pageUrl = '', forceByQuery } = host.experiments;
      // The server obeys `?key=1`, even after a `#`, and the protocol cannot tell it not to.
      const toSend = (url = pageUrl) => (forceByQuery === true ? url : url.split('?')[0]);
      return connectRemote(host, options, {
        ...protocol,
        scope: [forcedVariations, toSend()],
        request: (attributes, occasion) =>
          postJson(protocol.url, { attributes, forcedVariations, forcedFeatures: [], url: toSend(occasion.url) }),
        parse: parseResults,
        redact: redactResults,
      });
    },
  };
}
