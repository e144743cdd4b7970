import type { Backend } from 'halyard-flags';
import { checkPayload, createRuleSet, isRecord, type RuleOptions } from '../../../rules/src';
import { type Body, checkOptions, connectLocal, type ReadEvent } from '../http';
import { type GrowthBookApiOptions, protocolAt, routeOf } from './api';
import { decryptPayload } from './decrypt';
import { behindPush, type DatedFlags } from './pushedDate';

/** Options of `growthbook`: `apiHost` and `clientKey`, or else `url`. It polls every 30 s while it has no stream. */
export interface GrowthBookOptions extends GrowthBookApiOptions, RuleOptions {
  /** A static payload file, in place of `apiHost` and `clientKey`. */
  url?: string | undefined;
  /** Decrypts an encrypted connection's payloads. Default: none. */
  decryptionKey?: string | undefined;
}

const readEvent: ReadEvent = ({ type, data }) => (type === 'features' ? data : type === 'features-updated');

/** A backend that loads GrowthBook's rules, follows their changes and evaluates them in the page. */
export function growthbook(given: GrowthBookOptions = {}): Backend {
  const options = checkOptions('growthbook', given);
  const protocol = options.url ? protocolAt(options.url) : routeOf('growthbook', 'features', options, readEvent);

  function compile(plain: unknown): DatedFlags {
    const payload = checkPayload(plain);
    return Object.assign(createRuleSet(payload, options), { date: Date.parse(payload.dateUpdated!) });
  }

  function parse({ text }: Body) {
    const payload: unknown = JSON.parse(text);
    return isRecord(payload) && payload.encryptedFeatures
      ? decryptPayload(payload, options.decryptionKey).then(compile)
      : compile(payload);
  }

  return { connect: (host) => connectLocal(host, options, { ...protocol, parse, createIsOutdated: behindPush }) };
}
