import { createClient, firstOf, localFlags, shadow, type Backend } from 'halyard-flags';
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

/** The client's options, the SDK's first user, flags to put behind the vendor's, and flags to serve in their place. */
interface Visit {
  id?: string;
  builtIn?: Record<string, unknown>;
  shadowed?: Record<string, unknown>;
}

/** Puts `begin` and `flush` on the window. `begin` leaves `sdk`, `client` and the client's `statuses` there. */
export function harness<Sdk>(kit: Kit<Sdk>) {
  const page = globalThis as Record<string, unknown> & { sdk: Sdk };
  const ignore = () => {};

  function begin(url: string, { id, builtIn, shadowed, ...options }: Visit) {
    let backend = kit.backend((page.sdk = kit.create(url, id)));
    const differences: unknown[] = (page.differences = []);
    if (builtIn) backend = firstOf(backend, localFlags(builtIn));
    if (shadowed)
      backend = shadow(localFlags(shadowed), backend, ({ context, next }) =>
        differences.push([context.id, next.value]),
      );
    const client = (page.client = createClient({
      backend,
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
