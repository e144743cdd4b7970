// Without `keys` a page gets every flag, which is right only if the browser has a backend. To Server Components the
// `Provider` is opaque. But Next.js renders it to HTML in the same process, and there it can say what it has.

interface Check {
  hasBackend?: boolean;
  onReport(): void;
}

/** How long the first page waits for that, in milliseconds. A request that makes no HTML waits in vain. */
const PATIENCE = 1000;

const CHECKS = Symbol.for('halyard.next.backendChecks');
const checks = () => ((globalThis as { [CHECKS]?: Check[] })[CHECKS] ??= []);

/** The `Provider`'s answer to the check with this id. */
export function reportBackend(id: number, hasBackend: boolean) {
  const check = checks()[id];
  if (check) Object.assign(check, { hasBackend }).onReport();
}

/** Finds out once whether a set-up's `Provider` has a backend. */
export function createBackendCheck() {
  const check: Check = { onReport() {} };
  const id = checks().push(check) - 1;
  let waited: Promise<unknown> | undefined;

  return {
    /** The id to render the `Provider` with, for as long as it has not answered. */
    openId: () => (check.hasBackend === undefined ? id : undefined),

    async lacksBackend() {
      await (waited ??= new Promise<void>((resolve) => {
        check.onReport = resolve;
        if (check.hasBackend === undefined) setTimeout(resolve, PATIENCE);
        else resolve();
      }));
      return check.hasBackend === false;
    },
  };
}
