import type { Backend, BackendHost } from 'halyard-flags';
import { checkOptions, connectLocal, type HttpOptions, required } from '../http';
import { type DefinedFlags, definedFlags } from './definedFlags';
import { isYaml, parseYaml } from './yaml';

/** Options of `flagd`. */
export interface FlagdOptions extends HttpOptions {
  /** The address of a flagd definition file. It is YAML if its extension, or else its media type, says so. */
  url: string;
  /** Milliseconds between requests; `0` turns polling off. Default: 5000. */
  pollInterval?: number | undefined;
}

/** The client remembers results, so each poll is a new version of the flags once a rule has read the clock. */
const followingTime = (host: BackendHost): BackendHost => ({
  ...host,
  publish: (flags, about) => host.publish((flags as DefinedFlags).timed.size ? { ...flags } : flags, about),
});

/** A backend that fetches a flagd definition file and evaluates it in the page. */
export function flagd(given: FlagdOptions): Backend {
  const options = checkOptions('flagd', given);
  const url = required('flagd', 'url', options.url);
  return {
    connect: (host) =>
      connectLocal(followingTime(host), options, {
        name: 'flagd',
        pollInterval: 5000,
        url,
        parse: ({ text, type }) =>
          isYaml(url, type) ? parseYaml(text).then(definedFlags) : definedFlags(JSON.parse(text)),
      }),
  };
}
