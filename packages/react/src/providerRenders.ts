// A router runs its loaders outside React. After `setUser(user); navigate('/reports')`, and as the app starts, a loader
// therefore runs before the provider has given the client that user.
import type { AfterRender, FlagReader } from 'halyard-flags';

interface Providers {
  /** Those that are mounted and have a `context`. */
  mounted: Set<AfterRender>;
  /** Resolves when the first has mounted. An app whose provider is inside a route mounts it only after the loaders. */
  first?: Promise<void>;
  onMount?: () => void;
}

/** How long React may take to begin a render that is due, in milliseconds. One that is suspended may never end. */
const PATIENCE = 100;

const byClient = /* @__PURE__ */ new WeakMap<FlagReader, Providers>();
const providersOf = (client: FlagReader) =>
  byClient.get(client) ?? byClient.set(client, { mounted: new Set() }).get(client)!;

const briefly = (wait: (resolve: () => void) => unknown) =>
  new Promise<void>((resolve) => {
    const timer = setTimeout(resolve, PATIENCE);
    wait(() => resolve(clearTimeout(timer)));
  });

/** @internal Notes a provider that has mounted, and returns a function that removes it. */
export function addProvider(client: FlagReader, afterRender: AfterRender | undefined) {
  const providers = providersOf(client);
  providers.first ??= Promise.resolve();
  providers.onMount?.();
  if (afterRender) providers.mounted.add(afterRender);
  return () => void providers.mounted.delete(afterRender!);
}

/** @internal Resolves once React has committed the updates that are pending, so that the client has the app's user. */
export async function whenRendered(client: FlagReader) {
  if (!globalThis.window) return;
  const providers = providersOf(client);
  await (providers.first ??= briefly((resolve) => (providers.onMount = resolve)));
  await Promise.all([...providers.mounted].map(briefly));
}
