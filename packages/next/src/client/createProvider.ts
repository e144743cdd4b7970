import { createClient, lazyBackend, type Backend } from 'halyard-flags';
import { pageClient, type PageClientOptions, type PageFlags } from 'halyard-flags/browser';
import { createElement, Fragment, useMemo, type ReactElement } from 'react';
import { reportBackend } from '../backendCheck';
import type { ProviderProps } from '../wire';
import { Scope } from './Scope';
import { Shown } from './Shown';
import { createVisit, type Visit } from './visit';

/** Options of `createProvider`. */
export interface ProviderOptions extends Omit<PageClientOptions, 'backend' | 'context' | 'keys' | 'identity'> {
  /**
   * Keeps the flags live. A function, such as `() => import('./backend')`, loads the module that exports `backend`
   * after hydration. Default: none, so flags change only with what the server sends.
   */
  backend?: Backend | (() => PromiseLike<{ backend: Backend }>) | undefined;
}

/** Opens nothing, but makes the server's render say "loading" where the browser's will. */
const IDLE: Backend = { connect: () => ({}) };

/** Sets up the browser's half of a Next.js app's flags. All uses of the component share one client. */
export function createProvider(options: ProviderOptions = {}): (props: ProviderProps) => ReactElement {
  const { backend: given, experiments, logger } = options;
  const backend = typeof given === 'function' ? lazyBackend(() => loadBackend(given)) : given;
  // Only the server knows who the user is, so the client waits until a page tells.
  const settings: PageClientOptions = { ...options, backend, context: () => 'pending', identity: {} };
  let ofWindow: Visit | undefined;

  function open() {
    if (typeof document !== 'undefined') return (ofWindow ??= createVisit(pageClient(settings), settings));
    const idle = { backend: backend && IDLE, context: {}, autoStart: false, storage: false };
    return createVisit(createClient({ ...idle, experiments, logger }), settings);
  }

  return function Provider({ flags, gate, backendCheck, children }) {
    // Not state, which a hot reload would keep along with the old client.
    const visit = useMemo(open, [open]);
    if (backendCheck !== undefined) {
      if (typeof document === 'undefined') reportBackend(backendCheck, !!backend);
      return createElement(Fragment);
    }
    return gate
      ? createElement(Shown, { visit, page: flags as PageFlags, gate })
      : createElement(Scope, { visit, flags }, children);
  };
}

async function loadBackend(load: () => PromiseLike<{ backend: Backend }>) {
  const { backend } = await load();
  if (!backend) throw new TypeError("The module that `createProvider`'s `backend` loads must export `backend`.");
  return backend;
}
