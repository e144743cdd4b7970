import { ApplicationRef, inject, NgZone } from '@angular/core';

interface WithTasks {
  internalPendingTask?: { add(): number; remove(task: number): void };
}

const NEVER = 2 ** 31 - 1;

/**
 * Keeps a server from sending its page until the promise has resolved. `PendingTasks` does this from Angular 19 on, but
 * importing it would fail the builds of 17 and 18. So this takes the app's own tasks, and for zone.js keeps a timer.
 */
export function holdPage(until: Promise<unknown>) {
  const tasks = (inject(ApplicationRef) as unknown as WithTasks).internalPendingTask;
  const task = tasks?.add();
  const timer = inject(NgZone).run(() => setTimeout(() => {}, NEVER));
  void until.then(() => {
    clearTimeout(timer);
    tasks?.remove(task!);
  });
}
