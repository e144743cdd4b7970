import { createClient, firstOf, localFlags, type Backend } from 'halyard-flags';
import { mountDevtools } from 'halyard-flags/devtools';

/** One vendor's real SDK, with every host at `url` or switched off, and what an app does to it. */
export interface Kit<Sdk> {
  create(url: string, id: string | undefined): Sdk;
  backend(sdk: Sdk): Backend;
  identify(sdk: Sdk, id: string): unknown;
  logOut(sdk: Sdk): unknown;
  /** Sends the events that the SDK holds. */
  flush?(sdk: Sdk): unknown;
}

/** Puts `begin` and `flush` on the window. `begin` leaves `sdk`, `client` and the client's `statuses` there. */
export function harness<Sdk>(kit: Kit<Sdk>) {
  const page = globalThis as Record<string, unknown> & { sdk: Sdk };
  const ignore = () => {};

  function begin(url: string, { id, builtIn, ...options }: { id?: string; builtIn?: Record<string, unknown> }) {
    const backend = kit.backend((page.sdk = kit.create(url, id)));
    const client = (page.client = createClient({
      backend: builtIn ? firstOf(backend, localFlags(builtIn)) : backend,
      timeout: 30_000,
      logger: { debug: ignore, error: ignore },
      ...options,
    }));
    const statuses = (page.statuses = [client.status]);
    client.on('status', (status) => statuses.push(status));
  }

  Object.assign(page, {
    begin,
    mountDevtools,
    identify: async (id: string) => void (await kit.identify(page.sdk, id)),
    logOut: () => void kit.logOut(page.sdk),
    flush: () => kit.flush?.(page.sdk),
  });
}
