import type { Protocol, StreamOptions } from './protocol';

/** How long a hidden page stays current, unless the options say otherwise. */
export const REST_AFTER = 30_000;

/** How long a stream may be silent, unless the options say otherwise. */
export const STREAM_TIMEOUT = 45_000;

const DURATIONS = ['pollInterval', 'staleTime', 'restAfter', 'streamTimeout', 'metricsInterval'];
const SWITCHES = ['streaming', 'impressionDataAll'];

/**
 * A backend's options with their types made sure. An environment variable gives text, and `"false"` would count as
 * on: so text is read for what it says, empty text is absent, and anything else is refused.
 */
export function checkOptions<Options extends object>(backend: string, options: Options): Options {
  const checked = { ...options } as Record<string, string | number | boolean | undefined>;
  for (const name of [...DURATIONS, ...SWITCHES]) {
    const text = String(checked[name] ?? '').trim();
    const isSwitch = SWITCHES.includes(name);
    if (text && (isSwitch ? !/^(true|false|1|0)$/i.test(text) : !(+text >= 0))) {
      throw new TypeError(`${backend}() needs ${isSwitch ? 'true or false' : 'milliseconds'} for the option ${name}`);
    }
    checked[name] = !text ? undefined : isSwitch ? /true|1/i.test(text) : +text;
  }
  return checked as Options;
}

/** Whether the client follows changes by default. With a `staleTime` it asks on demand instead. */
export const isStreaming = ({ streaming, staleTime }: StreamOptions) => streaming ?? staleTime === undefined;

/** A stream that the app has asked for still needs polling for the times when it is not open. */
export const pollIntervalOf = ({ pollInterval, staleTime, streaming }: StreamOptions, protocol: Protocol) =>
  pollInterval ?? (staleTime === undefined || streaming ? protocol.pollInterval : 0);
