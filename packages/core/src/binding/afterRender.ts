/**
 * @internal What a binding supplies: it runs a task once the framework has rendered all that is pending, and so has
 * removed the readers that leave. The core counts a value as shown nowhere else.
 */
export type AfterRender = (task: () => void) => void;

/** @internal Gathers tasks for `flush`, each once. `schedule` hears of each, and whether it is the first to wait. */
export function createRenderQueue(schedule: (isFirst: boolean) => void) {
  const waiting = new Set<() => void>();
  return {
    afterRender(task: () => void) {
      const isFirst = !waiting.size;
      waiting.add(task);
      schedule(isFirst);
    },
    flush() {
      const tasks = [...waiting];
      waiting.clear();
      for (const task of tasks) task();
    },
  };
}
