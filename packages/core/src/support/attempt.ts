import type { Logger } from '../contract/hooks';

/** Where a fault of foreign code goes. */
export type Report = (problem: unknown) => void;

/** Anything thrown, as an `Error`. */
export const toError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

export const isPromise = <T>(value: T | PromiseLike<T>): value is PromiseLike<T> =>
  typeof (value as PromiseLike<T> | undefined)?.then === 'function';

/** Runs foreign code. What it throws or rejects with goes to `report`, and the result is then `undefined`. */
export function attempt<T>(task: () => T, report?: Report): T | undefined {
  try {
    const result = task();
    if (isPromise(result)) return result.then(undefined, (thrown) => void report?.(thrown)) as T;
    return result;
  } catch (thrown) {
    report?.(thrown);
  }
}

/** Logs an error, even through a logger that throws. */
export const logTo = (logger: Logger) => (problem: unknown) => attempt(() => logger.error('[halyard]', problem));

/** Runs a task outside zone.js's current zone, so that our timers and streams never hold up an Angular app. */
export function outsideZone<T>(task: () => T): T {
  const { Zone } = globalThis as { Zone?: { root: { run(task: () => T): T } } };
  return Zone ? Zone.root.run(task) : task();
}
