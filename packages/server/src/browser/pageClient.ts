import { createClient, exposeShown, type Context, type FlagClient, type Snapshot } from 'halyard-flags';
import { everywhere } from '../everywhere';
import type { PageFlags } from '../page';
import { checkKeys } from './checkKeys';
import { openPage, type OpenPage, type PageClientOptions } from './openPage';

/** Stands in for a page that is missing, as after an error. Its server may be one that asks for consent. */
const UNKNOWN = { consent: 'pending' } as PageFlags;

/** The window's clients, by what tells set-ups apart: the name, else the backend, else the object of options. */
function tableFor(options: PageClientOptions, page: PageFlags | undefined) {
  const { name, backend, keys, identity = backend } = options;
  const byText = everywhere('pageClientsByName', () => new Map<string, OpenPage>());
  const byObject = everywhere('pageClientsByObject', () => new WeakMap<object, OpenPage>());
  const text = JSON.stringify(name ? { name } : { keys });
  if (name) return { found: byText.get(text), keep: (opened: OpenPage) => byText.set(text, opened) };
  if (identity) return { found: byObject.get(identity), keep: (opened: OpenPage) => byObject.set(identity, opened) };

  // Options that are made anew in each render still have one client for a page, and without a page the latest.
  const found = byObject.get(options) ?? (page ? byObject.get(page) : byText.get(text));
  function keep(opened: OpenPage) {
    if (page || !found) byObject.set(options, opened);
    if (page) byObject.set(page, opened);
    byText.set(text, opened);
  }
  return { found, keep };
}

function inWindow(options: PageClientOptions, page: PageFlags | undefined, standIn?: PageFlags): OpenPage {
  const { found, keep } = tableFor(options, page);
  const opened = found && found.backend === options.backend ? found : openPage(options, page ?? standIn);
  keep(opened);
  // Nothing may change in a render, so what a later call brings waits for a microtask.
  if (found) queueMicrotask(found === opened ? () => found.apply(page) : found.close);
  // What a prefetch's loaders have read counts now, and what the server has counted does not count again.
  if (page?.context) exposeShown(opened.client, page.bootstrap, (count) => queueMicrotask(count));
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
 * and applies each page's consent, link and exposures. On a server it gives a client of the snapshot alone.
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
  const opened = typeof document === 'undefined' ? undefined : inWindow(options, page, UNKNOWN);
  const client = opened?.client ?? onServer(options, page);
  // The last user may have signed out on the way here. To the provider, nobody after a user is a logout.
  if (!page?.context) return { client, context: null, ...(page && !options.backend && { bootstrap: page.bootstrap }) };

  const { context, bootstrap, anonymousId } = page;
  const ownId = opened?.usedId();
  if (!opened?.outranks(page) || !anonymousId || !ownId || ownId === anonymousId) {
    return { client, context, bootstrap };
  }
  // Without consent each request has a new id. The browser can evaluate for its own, so no variation changes.
  const attributes = Object.entries(context).map(([name, value]) => [name, value === anonymousId ? ownId : value]);
  return { client, context: Object.fromEntries(attributes) as Context };
}
