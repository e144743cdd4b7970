import { inject, Injector, runInInjectionContext, TransferState } from '@angular/core';
import { isPromise, type ContextInput, type FlagReader } from 'halyard-flags';
import { pageClient, pageVisitor, type PageFlags } from 'halyard-flags/browser';
import { contextFor, isLive, PAGE, type LiveContext, type SsrFlagsOptions } from './options';

/** Opens the browser's client, in an injection context, and finds out whether the app has a login to follow. */
export function readPage(options: SsrFlagsOptions): { client: FlagReader; login: LiveContext | undefined } {
  const injector = inject(Injector);
  const page = inject(TransferState).get(PAGE, undefined as never) as PageFlags | undefined;
  let login: LiveContext | undefined;
  let isAsked = false;

  function context(visitor: { anonymousId: string }): ContextInput {
    // After a logout, a login that is followed has left nobody but the anonymous visitor.
    if (login) return null;
    isAsked = true;
    const found = runInInjectionContext(injector, () => contextFor(options, visitor));
    if (!isLive(found)) return found;
    login = found;
    return 'pending';
  }

  const pageOptions = { ...options, context: options.context && context };
  const client = pageClient(pageOptions, page);
  if (options.context && !isAsked) {
    // The page has named the user, so only a signal or an observable matters. A function that was written for the
    // server may fail here.
    try {
      const found = context(pageVisitor(pageOptions));
      if (isPromise(found)) found.then(undefined, () => {});
    } catch (thrown) {
      (options.logger ?? console).debug('[halyard]', thrown);
    }
  }
  return { client, login };
}
