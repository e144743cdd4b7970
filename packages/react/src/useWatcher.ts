import { equal, startAhead, type FlagReader, type ReadOptions, type Watcher, type WatchOptions } from 'halyard-flags';
import { useImperativeHandle, useRef, useSyncExternalStore } from 'react';
import { useScope } from './scope';

/** Options of the hooks that read a flag or an experiment. */
export interface UseFeatureOptions extends ReadOptions {
  /** Suspends while there is no value yet, for the client's `timeout` at most. Default: the provider's. */
  suspend?: boolean | undefined;
}

interface Watching<T> {
  client: FlagReader;
  inputs: unknown[];
  watcher: Watcher<T>;
}

/** @internal Renders from the watcher that `create` makes, and keeps it while `input` is equal in content. */
export function useWatcher<T>(
  input: unknown,
  given: UseFeatureOptions | undefined,
  create: (client: FlagReader, options: WatchOptions) => Watcher<T>,
): T {
  const scope = useScope();
  const { client, afterRender, upcoming, readBootstrap, bootstrap = readBootstrap?.() } = scope;
  const { suspend = scope.suspend, ...options } = given ?? {};
  const committed = useRef<Watching<T>>(undefined);
  const inputs = [input, options];
  const last = committed.current;
  // A new `bootstrap` is for new watchers: those that exist hear of it through the client.
  const watching =
    last?.client === client && equal(last.inputs, inputs)
      ? last
      : { client, inputs, watcher: create(client, { ...options, bootstrap, afterRender, canWait: suspend }) };
  const { watcher } = watching;
  const preview = upcoming?.preview();
  const value = useSyncExternalStore(
    watcher.subscribe,
    preview ? () => watcher.get(upcoming!.preview()) : watcher.get,
    preview ? () => watcher.getServer(preview) : watcher.getServer,
  );

  // React hands the watcher the value while it is in the page, and `null` once it has left or Suspense hides it.
  useImperativeHandle(
    watcher.show,
    () => {
      committed.current = watching;
      return { value };
    },
    [value],
  );

  const pending = suspend && watcher.pending(preview);
  if (!pending) return value;
  // Under a boundary above it, or in a transition, the provider commits only after this wait. So it can neither start
  // the client nor name the user. A server's client is every request's, and keeps its own.
  if (preview && !globalThis.window) return value;
  if (preview) queueMicrotask(upcoming!.handOver);
  startAhead(client);
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- React 18 has no `use`
  throw pending;
}
