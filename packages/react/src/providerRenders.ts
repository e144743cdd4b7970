// A router runs its loaders outside React. After `setUser(user); navigate('/reports')`, and as the app starts, a loader
// therefore runs before the provider has given the client that user.
import type { AfterRender, FlagReader } from 'halyard-flags';

interface Providers {
  /** Those that are mounted and have a `context`. */
  mounted: Set<AfterRender>;
  /** Those who wait for the first to mount. It is unset once that has happened, or has been waited for in vain. */
  waiting: Set<() => void> | undefined;
  /** The short wait for that, which all loaders share. */
  start?: Promise<unknown>;
}

/** How long React may take to begin a render that is due, in milliseconds. One that is suspended may never end. */
const PATIENCE = 100;

const byClient = /* @__PURE__ */ new WeakMap<FlagReader, Providers>();
const providersOf = (client: FlagReader) =>
  byClient.get(client) ?? byClient.set(client, { mounted: new Set(), waiting: new Set() }).get(client)!;

const within = (milliseconds: number, wait: (resolve: () => void) => unknown) =>
  new Promise<void>((resolve) => {
    const timer = setTimeout(resolve, Math.min(milliseconds, 2 ** 31 - 1));
    wait(() => resolve(clearTimeout(timer)));
  });

/** @internal Notes a provider that has mounted, and returns a function that removes it. */
export function addProvider(client: FlagReader, afterRender: AfterRender | undefined) {
  const providers = providersOf(client);
  providers.waiting?.forEach((resolve) => resolve());
  providers.waiting = undefined;
  if (afterRender) providers.mounted.add(afterRender);
  return () => void providers.mounted.delete(afterRender!);
}

/** @internal Resolves once React has committed the updates that are pending, so that the client has the app's user. */
export async function whenRendered(client: FlagReader) {
  if (!globalThis.window) return;
  const providers = providersOf(client);
  const { waiting } = providers;
  if (waiting) await (providers.start ??= within(PATIENCE, (resolve) => waiting.add(resolve)));
  await Promise.all([...providers.mounted].map((afterRender) => within(PATIENCE, afterRender)));
}

/** @internal Waits, once for each client, for the first provider to mount. Resolves with whether it has waited. */
export async function whenMounted(client: FlagReader, milliseconds: number) {
  const providers = providersOf(client);
  const { waiting } = providers;
  if (!waiting || !milliseconds || !globalThis.window) return false;
  await within(milliseconds, (resolve) => waiting.add(resolve));
  providers.waiting = undefined;
  return true;
}
