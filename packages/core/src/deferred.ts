const MAX_DEFERRED = 500;

/** Holds tasks back while `isOpen` is false: nothing is tracked or stored before the user is known. */
export function createDeferred(isOpen: () => boolean) {
  const tasks: (() => void)[] = [];
  return {
    run(task: () => void) {
      if (isOpen()) task();
      else if (tasks.push(task) > MAX_DEFERRED) tasks.shift();
    },
    flush() {
      for (const task of tasks.splice(0)) task();
    },
  };
}
