import { digest } from './digest';
import { createEventParser, type ServerEvent } from './eventParser';
import { awaitHeaders, type ResolvedHeaders, sameHeaders } from './headers';
import { type FetchOptions, request } from './request';
import { backOff, type Failure } from './retry';
import { after, createScope, now, type Scope } from './scope';
import { share } from './share';

/**
 * `true`: the stream has opened, and events may have been missed. `false`: it fails to open, or to stay open. A list:
 * it is alive, with these events. A routine end says nothing, as the next attempt does.
 */
export type StreamMessage = boolean | ServerEvent[];

/** A stream that lasted this long was sound, so the back-off starts anew. */
const SOUND_AFTER = 1000;

/** Headers that were resolved this recently are sent without asking the app again. */
const HEADERS_LAST = 1000;

type Emit = (message: StreamMessage) => unknown;

/**
 * Follows an event stream until the scope ends, and reopens it when it ends or has been silent for `patience`
 * milliseconds. Tabs whose headers are equal share one connection. The listener learns which headers opened it.
 */
export function followStream(
  parent: Scope,
  url: string,
  options: FetchOptions,
  patience: number,
  listener: (message: StreamMessage, headers?: ResolvedHeaders) => unknown,
): void {
  /** Asks the app for its headers until it gives them. Each failure counts as a failure to open the stream. */
  function withHeaders(scope: Scope, emit: Emit, retries: number, use: typeof join) {
    awaitHeaders(scope, options.headers, patience).then(
      (headers) => scope.ended || use(headers, retries),
      () => {
        if (scope.ended) return;
        emit(false);
        after(scope, backOff(retries), () => withHeaders(scope, emit, retries + 1, use));
      },
    );
  }

  /** Joins the tabs that have these headers. */
  function join(headers: ResolvedHeaders, earlierRetries: number) {
    const group = createScope(parent);
    const joinedAt = now();

    /** A tab whose headers have changed must not go on feeding those that have the old ones. */
    function reconnect(scope: Scope, emit: Emit, retries: number) {
      withHeaders(scope, emit, retries, (current, retries) => {
        if (sameHeaders(current, headers)) return connect(scope, emit, retries);
        group.end();
        join(current, retries);
        listener(true, current);
      });
    }

    function connect(scope: Scope, emit: Emit, retries: number) {
      let openedAt: number | undefined;
      const retry = (failure?: Failure) => {
        if (scope.ended) return;
        if (openedAt !== undefined && now() - openedAt > SOUND_AFTER) retries = 0;
        else if (openedAt === undefined || retries) emit(false);
        after(scope, backOff(retries, failure), () => reconnect(scope, emit, retries + 1));
      };
      request(scope, { url, headers: { accept: 'text/event-stream' } }, { ...options, headers }, patience, () => {
        openedAt = now();
        if (!scope.ended) emit(true);
        return createEventParser(emit);
      }).then(() => retry(), retry);
    }

    // The address and the headers may hold credentials, so the name is their hash.
    share<StreamMessage>(
      group,
      `halyard:v1:stream:${digest([url, headers])}`,
      (scope, emit) => (now() - joinedAt < HEADERS_LAST ? connect : reconnect)(scope, emit, earlierRetries),
      (message) => listener(message, headers),
    );
  }

  withHeaders(parent, listener, 0, join);
}
