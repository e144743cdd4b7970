import type { Backend } from 'halyard-flags';
import type { Evaluation } from '../../../rules/src';
import {
  checkOptions,
  connectRemote,
  evaluatedFlags,
  type HttpOptions,
  join,
  namedEntries,
  postJson,
  required,
} from '../http';

/** Options of `novi`. */
export interface NoviOptions extends HttpOptions {
  /** Novi's base address. It sends no CORS headers, so in a browser this must be the page's origin or a proxy. */
  url: string;
  /** Milliseconds between requests; `0` turns polling off. Default: 30000. */
  pollInterval?: number | undefined;
}

/** Keeps each flag's name and status. The rest, its activations, may name users. */
const readFlags = (text: string) =>
  namedEntries(JSON.parse(text), 'name').map(({ name, status }) => ({ name, status }));

const evaluate = (status: unknown): Evaluation =>
  status === null || typeof status === 'boolean'
    ? { value: !!status, reason: 'UNKNOWN' }
    : { errorCode: 'PARSE_ERROR', errorMessage: "The flag's status must be true, false or null." };

/** A backend for a Novi server, which evaluates boolean flags for each context. */
export function novi(given: NoviOptions): Backend {
  const options = checkOptions('novi', given);
  const url = join(required('novi', 'url', options.url), '/evaluatedFlags');
  return {
    connect: (host) =>
      connectRemote(host, options, {
        name: 'novi',
        url,
        pollInterval: 30_000,
        request: (context) => postJson(url, context),
        parse: (text) => evaluatedFlags(readFlags(text).map(({ name, status }) => [name, evaluate(status)])),
        redact: (text) => JSON.stringify(readFlags(text)),
      }),
  };
}
