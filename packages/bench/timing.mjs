export function median(numbers) {
  const sorted = [...numbers].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs `task` and gives its answer, with the milliseconds that it took. */
export function timed(task) {
  const start = performance.now();
  const answer = task();
  return { time: performance.now() - start, answer };
}
