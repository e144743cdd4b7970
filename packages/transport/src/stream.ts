import { digest } from './digest';
import { createEventParser, type ServerEvent } from './eventParser';
import { type FetchOptions, request } from './request';
import { backOff, type Failure } from './retry';
import { after, now, type Scope } from './scope';
import { share } from './share';

/**
 * `true`: the stream has opened, and events may have been missed. `false`: it fails to open, or to stay open. A list:
 * it is alive, with these events. A routine end says nothing, as the next attempt does.
 */
export type StreamMessage = boolean | ServerEvent[];

/** A stream that lasted this long was sound, so the back-off starts anew. */
const SOUND_AFTER = 1000;

/**
 * Follows an event stream until the scope ends: one connection for all tabs, reopened when it ends or has been silent
 * for `patience` milliseconds.
 */
export function followStream(
  parent: Scope,
  url: string,
  options: FetchOptions,
  patience: number,
  listener: (message: StreamMessage) => unknown,
): void {
  function connect(scope: Scope, emit: (message: StreamMessage) => void, retries = 0) {
    let openedAt: number | undefined;
    const reconnect = (failure?: Failure) => {
      if (scope.ended) return;
      if (openedAt !== undefined && now() - openedAt > SOUND_AFTER) retries = 0;
      else if (openedAt === undefined || retries) emit(false);
      after(scope, backOff(retries, failure), () => connect(scope, emit, retries + 1));
    };
    request(scope, { url, headers: { accept: 'text/event-stream' } }, options, patience, () => {
      openedAt = now();
      if (!scope.ended) emit(true);
      return createEventParser(emit);
    }).then(() => reconnect(), reconnect);
  }

  // The address may hold a credential, and other headers may select other events.
  share<StreamMessage>(parent, `halyard:v1:stream:${digest([url, options.headers])}`, connect, listener);
}
