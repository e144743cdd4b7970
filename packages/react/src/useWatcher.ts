import { equal, startAhead, type FlagReader, type ReadOptions, type Watcher, type WatchOptions } from 'halyard-flags';
import { useImperativeHandle, useRef, useSyncExternalStore } from 'react';
import { useScope } from './scope';

/** Options of the hooks that read a flag or an experiment. */
export interface UseFeatureOptions extends ReadOptions {
  /** Suspends while there is no value yet, for the client's `timeout` at most. Default: `false`. */
  suspend?: boolean;
}

interface Watching<T> {
  client: FlagReader;
  inputs: unknown[];
  watcher: Watcher<T>;
}

/** @internal Renders from the watcher that `create` makes, and keeps it while `input` is equal in content. */
export function useWatcher<T>(
  input: unknown,
  { suspend, ...options }: UseFeatureOptions = {},
  create: (client: FlagReader, options: WatchOptions) => Watcher<T>,
): T {
  const { client, afterRender, readBootstrap, bootstrap = readBootstrap?.() } = useScope();
  const committed = useRef<Watching<T>>(undefined);
  const inputs = [input, options];
  const last = committed.current;
  // A new `bootstrap` is for new watchers: those that exist hear of it through the client.
  const watching =
    last?.client === client && equal(last.inputs, inputs)
      ? last
      : { client, inputs, watcher: create(client, { ...options, bootstrap, afterRender }) };
  const { watcher } = watching;
  const value = useSyncExternalStore(watcher.subscribe, watcher.get, watcher.getServer);

  // React hands the watcher the value while it is in the page, and `null` once it has left or Suspense hides it.
  useImperativeHandle(
    watcher.show,
    () => {
      committed.current = watching;
      return { value };
    },
    [value],
  );

  const pending = suspend && watcher.pending();
  if (!pending) return value;
  // Under a boundary above it, the provider cannot mount and start the client until this wait is over.
  startAhead(client);
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- React 18 has no `use`
  throw pending;
}
