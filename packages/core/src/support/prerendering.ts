/** Whether the browser is rendering this page ahead of a click that may never come, by speculation rules. */
export const isPrerendering = () => !!(globalThis.document as { prerendering?: boolean } | undefined)?.prerendering;

/** Runs a task now, or in a prerendered page once that is opened. Tasks that wait keep their order. */
export function whenOpened(task: () => unknown): void {
  if (isPrerendering()) document.addEventListener('prerenderingchange', task, { once: true });
  else task();
}
