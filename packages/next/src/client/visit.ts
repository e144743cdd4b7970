import { createAdopter, hydrate, type FlagClient, type Logger, type Snapshot } from 'halyard-flags';
import type { PageFlags } from 'halyard-flags/browser';
import { askForVisitor } from './askForVisitor';
import { createRefresher } from './refresher';

export type Visit = ReturnType<typeof createVisit>;

/**
 * Keeps one client in step with the pages that a visitor sees. Each page counts once: Next.js shows an earlier one
 * again from its cache, and that must not bring back the user who has signed out since.
 */
export function createVisit(client: FlagClient, followLink: (page: PageFlags) => void, logger: Logger = console) {
  const identified = new WeakMap<PageFlags, Promise<void>>();
  let knowsUser = false;
  let begun = false;
  /** The question to the middleware, until it is answered or a page has named the user. */
  let asking: Promise<void> | undefined;

  function setUser(page: PageFlags, snapshot?: Snapshot) {
    asking = undefined;
    knowsUser = true;
    followLink(page);
    const context = page.context ?? Promise.reject(new Error("The server's `context` has failed."));
    createAdopter(client)({ context, snapshot });
  }

  function ask() {
    const question: Promise<void> = (asking ??= askForVisitor().then(
      (page) => {
        if (asking === question) setUser(page, page.bootstrap);
      },
      (thrown: unknown) => {
        if (asking === question) asking = undefined;
        logger.error('[halyard]', thrown);
      },
    ));
    return question;
  }

  /** Resolves once the client has the user who sees this page. A static page is everybody's, and cannot tell. */
  function identify(page: PageFlags, snapshot?: Snapshot) {
    begun = true;
    if (!identified.has(page)) identified.set(page, page.context ? Promise.resolve(setUser(page, snapshot)) : ask());
    return identified.get(page)!;
  }

  /** Applies a page that has been committed. */
  function show(page: PageFlags | undefined) {
    if (!page) return void (knowsUser || ask());
    void identify(page, page.bootstrap);
    hydrate(client, page.bootstrap);
  }

  return {
    client,
    refresher: createRefresher(),
    identify,
    show,

    /** Applies the first page as it renders: nothing is on screen that it could change, and hydration needs it. */
    begin(page: PageFlags) {
      if (begun) return;
      begun = true;
      if (page.context) show(page);
      else hydrate(client, page.bootstrap);
    },
  };
}
