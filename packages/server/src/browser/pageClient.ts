import {
  anonymousId,
  cookieStore,
  createClient,
  type ClientOptions,
  type Context,
  type FlagClient,
  type Snapshot,
} from 'halyard-flags';
import { everywhere } from '../everywhere';
import { openClient } from '../openClient';
import type { CommonOptions, PageFlags } from '../page';
import { linkFollower } from './linkFollower';

/** Options of `pageClient`. */
export interface PageClientOptions extends CommonOptions {
  /** The user, where the first page names none, as a prerendered one. Default: `{ id: anonymousId }`. */
  context?: (visitor: { anonymousId: string }) => Context | PromiseLike<Context>;
  /** As the client's option. */
  storage?: ClientOptions['storage'];
}

function open(options: PageClientOptions, page: PageFlags | undefined) {
  const { backend, storage, cookies } = options;
  // The id's cookie is written only if the id is used.
  const visitor = {
    get anonymousId() {
      return anonymousId({ storage: cookieStore(cookies) });
    },
  };
  const findContext = () => options.context?.(visitor) ?? { id: visitor.anonymousId };
  const opened = openClient(options, { storage, context: page?.context ?? findContext(), bootstrap: page?.bootstrap });
  const follow = linkFollower(opened.client);
  follow(page?.link);
  return { ...opened, backend, follow, user: undefined as Context | undefined };
}

const pageClients = () => everywhere<string | undefined, ReturnType<typeof open>>('pageClients');

/**
 * The window's one client, started from what the server gave the page. It may be called in every render. A new
 * `backend` object, as after a hot reload, replaces the client. On a server it gives a client of the snapshot alone.
 */
export function pageClient(options: PageClientOptions, page?: PageFlags): FlagClient {
  if (typeof document === 'undefined') {
    const { experiments, logger } = options;
    return createClient({ experiments, logger, context: page?.context, bootstrap: page?.bootstrap, autoStart: false });
  }
  const clients = pageClients();
  const earlier = clients.get(options.name);
  // Nothing may change in a render, so what a later call brings waits for a microtask.
  if (earlier && earlier.backend === options.backend) {
    // A page that names no user was not made for this visitor, and knows nothing of their link.
    if (page?.context) queueMicrotask(() => earlier.follow(page.link));
    return earlier.client;
  }
  if (earlier) {
    queueMicrotask(() => {
      earlier.follow(undefined);
      void earlier.close();
    });
  }
  const opened = open(options, page);
  clients.set(options.name, opened);
  return opened.client;
}

/** The props of React's `<FlagProvider>` for a page. One that names no user leaves the current user and flags alone. */
export function providerProps(
  options: PageClientOptions,
  page?: PageFlags,
): { client: FlagClient; context?: Context; bootstrap?: Snapshot } {
  const client = pageClient(options, page);
  const opened = pageClients().get(options.name);
  // To the provider, a context that goes missing is a logout.
  if (!page?.context) return { client, context: opened?.user };
  if (opened) opened.user = page.context;
  return { client, context: page.context, bootstrap: page.bootstrap };
}
