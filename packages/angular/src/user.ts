import { computed, DestroyRef, effect, inject, isSignal, signal, untracked, type Signal } from '@angular/core';
import { captureContext, captureFrom, equal } from 'halyard-flags';
import { isObservable, type Observable } from 'rxjs';
import type { FlagsConfig } from './config';

export type User = ReturnType<typeof followUser>;

export const isFactory = (source: unknown): source is () => unknown =>
  typeof source === 'function' && !isSignal(source);

function fromSignal(source: Signal<unknown>, onChange: () => void) {
  const current = computed(() => captureFrom(source), { equal: (a, b) => equal(a, b) });
  effect(() => {
    current();
    untracked(onChange);
  });
  return current;
}

function fromObservable(source: Observable<unknown>, onChange: () => void) {
  const current = signal<unknown>('pending');
  const take = (context: unknown) =>
    untracked(() => {
      current.set(captureContext(context));
      onChange();
    });
  const subscription = source.subscribe({ next: take, error: (thrown) => take(Promise.reject(thrown as Error)) });
  inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  return current;
}

/** Follows the `context` option, in the injection context of its `provideFlags`. */
export function followUser(option: NonNullable<FlagsConfig['context']> | null) {
  const source = isFactory(option) ? option() : option;
  const listeners = new Set<(context: unknown) => void>();
  let told: unknown;

  /** Tells the listeners of a change now, where an effect would do so only before the next render. */
  function pull() {
    if (!listeners.size) return;
    untracked(() => {
      if (told !== (told = current())) for (const listener of listeners) listener(told);
    });
  }

  const current: () => unknown = isSignal(source)
    ? fromSignal(source, pull)
    : isObservable(source)
      ? fromObservable(source, pull)
      : signal(captureContext(source));

  /** Calls back with each later context. Returns the one that holds now. */
  function subscribe(listener: (context: unknown) => void) {
    pull();
    listeners.add(listener);
    return (told = current());
  }

  return {
    current,
    pull,
    subscribe,
    /** The first context that is not `'pending'`, or a promise of it. */
    first() {
      if (current() !== 'pending') return current();
      return new Promise((resolve) => subscribe((context) => context === 'pending' || resolve(context)));
    },
  };
}
