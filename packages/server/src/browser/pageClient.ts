import { createClient, exposeShown, type Context, type FlagClient, type Snapshot } from 'halyard-flags';
import { everywhere } from '../everywhere';
import type { PageFlags } from '../page';
import { checkKeys } from './checkKeys';
import { openPage, type OpenPage, type PageClientOptions } from './openPage';

/** The window's clients, by what tells set-ups apart: the name, else the backend, else the list of keys. */
function tableFor({ name, backend, keys, identity = backend }: PageClientOptions) {
  const byText = everywhere('pageClientsByName', () => new Map<string, OpenPage>());
  const byBackend = everywhere('pageClientsByBackend', () => new WeakMap<object, OpenPage>());
  const text = JSON.stringify(name ? { name } : { keys });
  return identity && !name
    ? { found: byBackend.get(identity), keep: (opened: OpenPage) => byBackend.set(identity, opened) }
    : { found: byText.get(text), keep: (opened: OpenPage) => byText.set(text, opened) };
}

function inWindow(options: PageClientOptions, page: PageFlags | undefined): OpenPage {
  const { found, keep } = tableFor(options);
  // Nothing may change in a render, so what a later call brings waits for a microtask.
  if (found && found.backend === options.backend) {
    queueMicrotask(() => found.apply(page));
    return found;
  }
  if (found) queueMicrotask(found.close);
  const opened = openPage(options, page);
  keep(opened);
  return opened;
}

function onServer(options: PageClientOptions, page: PageFlags | undefined) {
  checkKeys(options, page);
  const { experiments, logger } = options;
  const { context = {}, bootstrap } = page ?? {};
  return createClient({ experiments, logger, context, bootstrap, autoStart: false });
}

/**
 * A set-up's one client in this window, started from what the server gave the page. It may be called in every render,
 * and applies each later page's consent and link. On a server it gives a client of the snapshot alone.
 */
export const pageClient = (options: PageClientOptions, page?: PageFlags): FlagClient =>
  typeof document === 'undefined' ? onServer(options, page) : inWindow(options, page).client;

/** @internal Applies a later page's consent and link at once, for an adapter that is about to name its user. */
export const applyPage = (options: PageClientOptions, page: PageFlags | undefined) =>
  inWindow(options, undefined).apply(page);

/** @internal The visitor that a set-up's `context` gets in this window. */
export const pageVisitor = (options: PageClientOptions) => inWindow(options, undefined).visitor;

/** The props of React's `<FlagProvider>` for a page. One that names no user is shown to the set-up's anonymous visitor. */
export function providerProps(
  options: PageClientOptions,
  page?: PageFlags,
): { client: FlagClient; context?: Context | null; bootstrap?: Snapshot } {
  const opened = typeof document === 'undefined' ? undefined : inWindow(options, page);
  const client = opened?.client ?? onServer(options, page);
  // The last user may have signed out on the way here. To the provider, nobody after a user is a logout.
  if (!page?.context) return { client, context: null, ...(page && !options.backend && { bootstrap: page.bootstrap }) };

  const { context, bootstrap, anonymousId } = page;
  // What a prefetch's loaders have read counts now. React's readers count only what they render themselves.
  if (opened && bootstrap.shown?.length) queueMicrotask(() => exposeShown(client, bootstrap, (count) => count()));
  const ownId = opened?.usedId();
  if (!opened?.outranks(page) || !anonymousId || !ownId || ownId === anonymousId) {
    return { client, context, bootstrap };
  }
  // Without consent each request has a new id. The browser can evaluate for its own, so no variation changes.
  const attributes = Object.entries(context).map(([name, value]) => [name, value === anonymousId ? ownId : value]);
  return { client, context: Object.fromEntries(attributes) as Context };
}
