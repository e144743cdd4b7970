import { createAdopter, hydrate, previewOffer, type FlagClient, type Offer } from 'halyard-flags';
import { applyPage, checkKeys, providerProps, type PageClientOptions, type PageFlags } from 'halyard-flags/browser';
import type { VisitorAnswer } from '../wire';
import { createRefresher } from './refresher';
import type { Navigation } from './useNavigation';
import { requestVisitor, type VisitorRequest } from './visitorRequest';

export type Visit = ReturnType<typeof createVisit>;

/** How long an answer waits for its navigation to commit, in milliseconds. That navigation may have been abandoned. */
const ANSWER_LIFE = 1000;

/**
 * Keeps one client in step with the pages that a visitor sees. A page from the server names its user, once: Next.js
 * shows an earlier one again from its cache, and that must not bring back the user who has signed out since. A static
 * page names nobody, and anybody may have signed in or out on the way to it, so the middleware is asked each time.
 */
export function createVisit(client: FlagClient, options: PageClientOptions) {
  const applied = new WeakSet<PageFlags>();
  const offers = new WeakMap<PageFlags, Offer>();
  const waitingForUser: (() => void)[] = [];
  let begun = false;
  /** Whether the client has a user who may have signed out by the next navigation. */
  let mayBeReplaced = false;
  /** The answer that has named the user, unless a page has since. */
  let lastAnswer: VisitorAnswer | null | undefined;
  /** The last navigation for which the user was named, or asked for. */
  let checked: Navigation['id'] | undefined;
  let request: VisitorRequest | undefined;
  /** Whether that request is for a navigation that has not committed yet. */
  let isAhead = false;

  /** What the client is to have for a page. Without consent that is not the id which the server has made up. */
  function offerOf(page: PageFlags): Offer {
    if (typeof document === 'undefined' || !page.context) return { snapshot: page.bootstrap };
    if (!offers.has(page)) {
      const { context, bootstrap } = providerProps(options, page);
      offers.set(page, { context, snapshot: bootstrap });
    }
    return offers.get(page)!;
  }

  function setUser(page: VisitorAnswer | null, withFlags = true) {
    request?.cancel();
    request = lastAnswer = undefined;
    mayBeReplaced = !!page && !page.alwaysAnonymous;
    if (page) {
      applied.add(page);
      checkKeys(options, page);
      applyPage(options, page);
      const { context, snapshot } = offerOf(page);
      createAdopter(client)({ context, snapshot: withFlags ? snapshot : undefined });
    } else {
      void client.setContext(null);
    }
    for (const resolve of waitingForUser.splice(0)) resolve();
  }

  function takeAnswer(from: VisitorRequest | undefined) {
    if (from !== request || from?.answer === undefined) return;
    setUser(from.answer);
    lastAnswer = from.answer;
  }

  function forgetUser() {
    if (mayBeReplaced) void client.setContext('pending', { reset: true });
    mayBeReplaced = false;
  }

  function ask(address: string, ahead: boolean) {
    request?.cancel();
    isAhead = ahead;
    const own: VisitorRequest = requestVisitor(address, options, {
      onAnswer: () => (isAhead && own.answer ? setTimeout(takeAnswer, ANSWER_LIFE, own) : takeAnswer(own)),
      onDelay: forgetUser,
    });
    return (request = own);
  }

  const askedAhead = (address: string) => (isAhead && request?.address === address ? request : undefined);

  /** Gives the client the user who sees a page that has been committed, or starts to find out who that is. */
  function identify(page: PageFlags | undefined, { id, address }: Navigation, withFlags?: boolean) {
    begun = true;
    if (page?.context) {
      if (applied.has(page)) return;
      checked = id;
      return setUser(page, withFlags);
    }
    if (id && id === checked) return;
    checked = id;
    const asked = askedAhead(address);
    isAhead = false;
    takeAnswer(asked ?? ask(address, false));
  }

  // The browser keeps a static page whole for Back, while the user may sign out on another.
  globalThis.window?.addEventListener('pageshow', ({ persisted }) => {
    if (!persisted || !lastAnswer) return;
    forgetUser();
    ask(location.href, false);
  });

  return {
    client,
    refresher: createRefresher(),
    offerOf,
    identify,

    /** Resolves once the client has the user who sees this page. */
    whenIdentified: (page: PageFlags) =>
      new Promise<void>((resolve) => (request && !page.context ? waitingForUser.push(resolve) : resolve())),

    /** Applies the first page as it renders: nothing is on screen that it could change, and hydration needs it. */
    begin(page: PageFlags, navigation: Navigation) {
      const isOnServer = typeof document === 'undefined';
      // Each bundle has its own copy of a backend, so only the lack of one can be told.
      if (isOnServer && !options.backend) checkKeys(options, page);
      if (begun) return;
      begun = true;
      if (page.context && !isOnServer) identify(page, navigation);
      else createAdopter(client)({ context: page.context, snapshot: page.bootstrap });
    },

    /** The request that a navigation to a static page must wait for, since the client's user may have left. */
    requestAhead({ id, address }: Navigation) {
      if (!mayBeReplaced || !id || id === checked) return undefined;
      return askedAhead(address) ?? ask(address, true);
    },

    /** Makes what readers answer from in a render for a page whose user the client does not have yet. */
    previewOf(page: PageFlags) {
      const preview = previewOffer(client, offerOf(page), () => true);
      return () => (applied.has(page) ? undefined : preview());
    },

    /** Gives the client the values of a static page that has been committed. */
    showStatic: (page: PageFlags) => hydrate(client, page.bootstrap),
  };
}
