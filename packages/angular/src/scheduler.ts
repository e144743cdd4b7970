import { afterNextRender, DestroyRef, inject, Injector, NgZone, untracked } from '@angular/core';
import { createRenderQueue } from 'halyard-flags';

/** Fits the client's changes into Angular's rendering, with zone.js and without. */
export function createScheduler() {
  const injector = inject(Injector);
  const zone = inject(NgZone);
  let destroyed = false;
  inject(DestroyRef).onDestroy(() => (destroyed = true));

  const queue = createRenderQueue((isFirst) => {
    if (isFirst && !destroyed) afterNextRender(queue.flush, { injector });
  });

  /** Tells Angular of a change, which may come from outside its zone or from inside an effect. */
  function announce(task: () => void) {
    zone.run(() => {
      // The zone starts change detection when it has no microtask left: so once, after every reader has heard.
      void Promise.resolve().then(() => {});
      untracked(task);
    });
  }

  return {
    announce,
    /** Runs a task, once however often it is given, when the render that is under way has reached the DOM. */
    afterThisRender: queue.afterRender,
    /** The same from outside a render, so it brings one about. */
    afterRender: (task: () => void) => announce(() => queue.afterRender(task)),
  };
}
