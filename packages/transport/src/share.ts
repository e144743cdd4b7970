import { pageWindow } from './page';
import { after, createScope, type Scope, signalOf } from './scope';

/** The lock manager, where tabs can share work. */
export const tabLocks = () => typeof BroadcastChannel === 'function' && pageWindow()?.navigator.locks;

/**
 * Runs `produce` in one of the tabs that use `name`, and gives its messages to the `listener` of each. The next tab
 * takes over when that one's scope ends, or when it has said nothing for `patience` milliseconds: a suspended tab
 * keeps its lock. Where tabs cannot share, each runs its own.
 */
export function share<Message>(
  parent: Scope,
  name: string,
  patience: number,
  produce: (scope: Scope, emit: (message: Message) => void) => void,
  listener: (message: Message) => void,
  steal?: boolean,
): void {
  const locks = tabLocks();
  if (!locks) return produce(parent, listener);

  const scope = createScope(parent);
  const rejoin = (steal?: boolean) => {
    scope.end();
    share(parent, name, patience, produce, listener, steal);
  };
  const watch = () => after(scope, patience, () => rejoin(true));
  let watchdog = watch();

  // Next.js warns of the bare name when it builds for its edge runtime, where this line never runs.
  const channel = new globalThis.BroadcastChannel(name);
  scope.onEnd(() => channel.close());
  channel.onmessage = ({ data }: MessageEvent<Message>) => {
    if (!watchdog.ended) {
      watchdog.end();
      watchdog = watch();
    }
    listener(data);
  };

  const lead = () => {
    watchdog.end();
    produce(scope, (message) => {
      channel.postMessage(message);
      listener(message);
    });
    return new Promise<void>(scope.onEnd);
  };
  locks.request(name, steal ? { steal } : { signal: signalOf(scope) }, lead).catch((error: Error) => {
    if (scope.ended) return;
    // Either another tab took the lock, or this page may have none: a sandboxed frame, or blocked site data.
    if (error.name === 'AbortError') rejoin();
    else void lead();
  });
}
