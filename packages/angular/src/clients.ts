import { isPlatformServer, PlatformLocation } from '@angular/common';
import { DestroyRef, inject, InjectionToken, PLATFORM_ID } from '@angular/core';
import { mount, type FlagClient, type FlagReader } from 'halyard-flags';
import type { FlagsConfig } from './config';
import { holdPage } from './holdPage';
import { createScheduler } from './scheduler';
import { SCOPE } from './scope';
import { createTransfer } from './transfer';
import { unwrap } from './unwrap';

export type Clients = ReturnType<typeof createClients>;

export const CLIENTS = /* @__PURE__ */ new InjectionToken<Clients>('halyard-flags');

const isClient = (reader: FlagReader): reader is FlagClient => 'forContext' in reader;

/** Sets up the clients of one `provideFlags`, in its injection context. */
export function createClients(config: FlagsConfig) {
  const onServer = isPlatformServer(inject(PLATFORM_ID));
  const context = unwrap(config.context);
  const scheduler = createScheduler();
  const transfer = createTransfer(scheduler);

  function open(source: FlagsConfig['client'], domain?: string) {
    const given = unwrap(source);
    if (!given?.internals) {
      const name = domain === undefined ? '`client`' : `The domain "${domain}"`;
      throw new TypeError(`${name} of provideFlags must be a client from createClient(), or a factory of one.`);
    }
    // On a server, other requests may be using the client at this moment.
    const isShared = onServer && context && isClient(given);
    const client = isShared ? given.forContext(context, { url: inject(PlatformLocation).href }) : given;
    if (onServer) {
      transfer.send(client, domain);
    } else {
      transfer.receive(client, domain, context);
      inject(DestroyRef).onDestroy(mount(client));
    }
    return client;
  }

  const main = open(config.client);
  const domains = new Map<string | undefined, FlagReader>(
    Object.entries(config.domains ?? {}).map(([domain, source]) => [domain, open(source, domain)]),
  );

  const ready = () => Promise.all([main, ...domains.values()].map((client) => client.ready()));
  // The app's own clients are awaited as it starts. A route's come too late for that.
  if (onServer && inject(SCOPE)) holdPage(ready());

  return {
    onServer,
    transfer,
    scheduler,
    get: (domain: string | undefined) => domains.get(domain) ?? main,
    ready,
  };
}

export function injectClients(): Clients {
  const clients = inject(CLIENTS, { optional: true });
  if (clients) return clients;
  throw new Error(
    "No flag client: add provideFlags({ client }) to the app's providers, or import FlagsModule.forRoot({ client }).",
  );
}
