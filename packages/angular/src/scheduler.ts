import { afterNextRender, DestroyRef, inject, Injector, NgZone, untracked } from '@angular/core';

/** Fits the client's changes into Angular's rendering, with zone.js and without. */
export function createScheduler() {
  const injector = inject(Injector);
  const zone = inject(NgZone);
  const waiting = new Set<() => void>();
  let destroyed = false;
  inject(DestroyRef).onDestroy(() => (destroyed = true));

  function flush() {
    const tasks = [...waiting];
    waiting.clear();
    for (const task of tasks) task();
  }

  return {
    /** Tells Angular of a change, which may come from outside its zone or from inside an effect. */
    announce(task: () => void) {
      zone.run(() => {
        // The zone starts change detection when it has no microtask left: so once, after every reader has heard.
        void Promise.resolve().then(() => {});
        untracked(task);
      });
    },

    /** Runs a task, once however often it is given, when the next render has reached the DOM. */
    afterRender(task: () => void) {
      if (destroyed) return;
      if (!waiting.size) afterNextRender(flush, { injector });
      waiting.add(task);
    },
  };
}
