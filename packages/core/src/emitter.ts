import type { ClientEvents } from './api';
import { attempt } from './attempt';

interface Events extends Omit<ClientEvents, 'change'> {
  /** Anything that a read depends on may have changed; given keys, nothing but the results of those flags. */
  update: ReadonlySet<string> | undefined;
  /** A flag was used for the first time, or an exposure fired. */
  activity: void;
}

export type Emitter = ReturnType<typeof createEmitter>;

export function createEmitter(report: (thrown: unknown) => void) {
  const listeners = new Map<keyof Events, Set<(payload: never) => unknown>>();
  const queue: (() => void)[] = [];

  return {
    listeners,

    on<E extends keyof Events>(event: E, listener: (payload: Events[E]) => unknown) {
      const group = listeners.get(event) ?? new Set();
      // A wrapper of its own lets one function be added twice and removed once.
      const entry = (payload: Events[E]) => listener(payload);
      listeners.set(event, group.add(entry));
      return () => void group.delete(entry);
    },

    /** An event raised by a listener waits its turn, so that every listener hears events in the same order. */
    emit<E extends keyof Events>(event: E, payload?: Events[E]) {
      const group = listeners.get(event);
      if (!group) return;
      const audience = [...group];
      const deliver = () => {
        for (const entry of audience) if (group.has(entry)) attempt(() => entry(payload as never), report);
      };
      if (queue.push(deliver) > 1) return;
      for (const next of queue) next();
      queue.length = 0;
    },
  };
}
