import type { Backend } from 'halyard-flags';
import { checkPayload, createRuleSet, isRecord, type RuleOptions } from '../../../rules/src';
import { connectLocal, type LocalProtocol } from '../http';
import { connectionAt, type GrowthBookApiOptions, POLL_INTERVAL } from './api';
import { decryptPayload } from './decrypt';

/** Options of `growthbook`: `apiHost` and `clientKey`, or else `url`. It polls every 30 s while it has no stream. */
export interface GrowthBookOptions extends GrowthBookApiOptions, RuleOptions {
  /** A static payload file, in place of `apiHost` and `clientKey`. */
  url?: string;
  /** Decrypts an encrypted connection's payloads. Default: none. */
  decryptionKey?: string;
}

/** A backend that loads GrowthBook's rules, follows their changes and evaluates them in the page. */
export function growthbook(options: GrowthBookOptions = {}): Backend {
  const { url, listen } = options.url ? { url: options.url } : connectionAt('growthbook', 'features', options);
  const protocol: LocalProtocol = {
    request: { url },
    pollInterval: POLL_INTERVAL,
    listen,
    event: ({ type, data }) => (type === 'features' ? data : type === 'features-updated'),
    parse({ text }) {
      const compile = (payload: unknown) => createRuleSet(checkPayload(payload), options);
      const payload: unknown = JSON.parse(text);
      return isRecord(payload) && payload.encryptedFeatures
        ? decryptPayload(payload, options.decryptionKey).then(compile)
        : compile(payload);
    },
  };
  return { connect: (host) => connectLocal(host, options, protocol) };
}
