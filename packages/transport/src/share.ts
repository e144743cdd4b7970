import { pageWindow } from './page';
import { after, createScope, type Scope, signalOf } from './scope';

/** A waiting tab asks this often whether the leader still runs. Messages, unlike timers, reach a hidden tab on time. */
const PING_INTERVAL = 3000;
const PING = 0;
const PONG = 1;

// Next.js warns of the bare name `BroadcastChannel` when it builds for its edge runtime, where none is made.

/** The lock manager, where tabs can share work. */
export const tabLocks = () => typeof globalThis.BroadcastChannel === 'function' && pageWindow()?.navigator.locks;

/**
 * Runs `produce` in one of the tabs that use `name`, and gives its messages to the `listener` of each. The next tab
 * takes over when that one's scope ends, or when it stops answering: a suspended tab keeps its lock. Where tabs cannot
 * share, each runs its own. The message `true` tells that others may have been lost or repeated.
 */
export function share<Message extends boolean | object>(
  parent: Scope,
  name: string,
  produce: (scope: Scope, emit: (message: Message) => void) => void,
  listener: (message: Message | true) => void,
  steal?: boolean,
): void {
  const locks = tabLocks();
  if (!locks) return produce(parent, listener);

  const scope = createScope(parent);
  const channel = new globalThis.BroadcastChannel(name);
  let leading = false;
  let answered = true;

  function rejoin(steal?: boolean) {
    scope.end();
    share(parent, name, produce, listener, steal);
  }

  function ping() {
    if (leading) return;
    if (!answered) return rejoin(true);
    answered = false;
    channel.postMessage(PING);
    after(scope, PING_INTERVAL, ping);
  }

  function emit(message: Message | true) {
    channel.postMessage(message);
    listener(message);
  }

  function lead() {
    if (scope.ended) return;
    leading = true;
    // Answers the tabs that asked while nobody led.
    channel.postMessage(PONG);
    produce(scope, emit);
    return new Promise<void>(scope.onEnd);
  }

  channel.onmessage = ({ data }: MessageEvent<Message | typeof PING | typeof PONG>) => {
    if (data === PONG) answered = true;
    else if (data !== PING) listener(data);
    else if (leading) channel.postMessage(PONG);
  };
  scope.onEnd(() => channel.close());
  after(scope, PING_INTERVAL, ping);
  locks.request(name, steal ? { steal } : { signal: signalOf(scope) }, lead).catch((error: Error) => {
    if (scope.ended) return;
    // This page may have no locks: a sandboxed frame, or blocked site data.
    if (error.name !== 'AbortError') return lead();
    // Another tab took the lock. On waking, this one may have passed on old messages after that one's newer.
    emit(true);
    rejoin();
  });
}
