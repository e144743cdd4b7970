/** A lifetime. Ending it releases its timers, requests and listeners, and ends the scopes inside it. */
export interface Scope {
  ended: boolean;
  end(): void;
  /** Runs `cleanup` when the scope ends, or now if it has. Returns the undo. */
  onEnd(cleanup: () => void): () => void;
}

/** A longer delay overflows `setTimeout`, which then fires at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** A scope that ends with its parent, or sooner. */
export function createScope(parent?: Scope): Scope {
  const cleanups = new Set<() => void>();
  const scope: Scope = {
    ended: false,
    end() {
      scope.ended = true;
      for (const cleanup of cleanups) {
        cleanups.delete(cleanup);
        cleanup();
      }
    },
    onEnd(cleanup) {
      if (scope.ended) cleanup();
      else cleanups.add(cleanup);
      return () => cleanups.delete(cleanup);
    },
  };
  if (parent) scope.onEnd(parent.onEnd(scope.end));
  return scope;
}

/** Calls back after `delay` milliseconds, unless the parent or the returned scope ends first. */
export function after(parent: Scope, delay: number, callback: () => unknown): Scope {
  const scope = createScope(parent);
  const timer = setTimeout(
    () => {
      scope.end();
      callback();
    },
    Math.min(delay, MAX_DELAY),
  );
  scope.onEnd(() => clearTimeout(timer));
  return scope;
}

/** A signal that aborts when the scope ends, unless `isDone` says that nothing is left to abort. */
export function signalOf(scope: Scope, isDone?: () => boolean): AbortSignal {
  const controller = new AbortController();
  scope.onEnd(() => isDone?.() || controller.abort());
  return controller.signal;
}

/** Milliseconds on a clock for waits, which setting the device's date does not move. */
export const now = () => performance.now();
