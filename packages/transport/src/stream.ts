import { digest } from './digest';
import { createEventParser, type ServerEvent } from './eventParser';
import { isHidden, type PageChange, watchPage } from './page';
import { type FetchOptions, request } from './request';
import { backOff, type Failure } from './retry';
import { after, createScope, type Scope } from './scope';
import { share, tabLocks } from './share';

/** An event stream to follow. */
export interface Stream {
  url: string;
  /** Milliseconds until a hidden page leaves it. Default: never where tabs share it, else at once. */
  hiddenDelay?: number;
  /** Take the place of the app's, for this stream. */
  options?: FetchOptions;
}

/**
 * `true`: the stream has opened, and events may have been missed. `false`: it fails to open, or to stay open. A list:
 * it is alive, with these events. A routine end says nothing, as the next attempt does.
 */
export type StreamMessage = boolean | ServerEvent[];

/** A stream that lasted this long was sound, so the back-off starts anew. */
const SOUND_AFTER = 1000;

/**
 * Follows an event stream until the scope ends: one connection for all tabs, reopened when it ends or has been silent
 * for `patience` milliseconds, and left while the page cannot use it.
 */
export function followStream(
  parent: Scope,
  { url, hiddenDelay = tabLocks() ? Infinity : 0 }: Stream,
  options: FetchOptions,
  patience: number,
  listener: (message: StreamMessage) => void,
): void {
  let joined: Scope | undefined;
  let leaving: Scope | undefined;
  let alive = false;

  function connect(scope: Scope, emit: (message: StreamMessage) => void, retries = 0) {
    let openedAt = 0;
    const reconnect = (failure?: Failure) => {
      if (scope.ended) return;
      if (openedAt && Date.now() - openedAt > SOUND_AFTER) retries = 0;
      else if (!openedAt || retries) emit(false);
      after(scope, backOff(retries, failure), () => connect(scope, emit, retries + 1));
    };
    request(scope, { url, headers: { accept: 'text/event-stream' } }, options, patience, () => {
      openedAt = Date.now();
      if (!scope.ended) emit(true);
      return createEventParser(emit);
    }).then(() => reconnect(), reconnect);
  }

  function leave() {
    joined?.end();
    alive = false;
  }

  function adapt(change: PageChange) {
    leaving?.end();
    if (change === 'frozen' || (isHidden() && !hiddenDelay)) return leave();
    if (change === 'online' || (change === 'awake' && !alive)) {
      leave();
      joined = createScope(parent);
      // The address may hold a credential, and other headers may select other events.
      share(joined, `halyard:v1:stream:${digest([url, options.headers])}`, 2 * patience, connect, (message) => {
        alive = message !== false;
        listener(message);
      });
    }
    if (isHidden()) leaving = after(parent, hiddenDelay, leave);
  }

  watchPage(parent, adapt);
  adapt('awake');
}
