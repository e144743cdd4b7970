import { createClient, lazyBackend, type Backend } from 'halyard-flags';
import { pageClient, type PageClientOptions, type PageFlags } from 'halyard-flags/browser';
import { FlagProvider } from 'halyard-flags/react';
import * as React from 'react';
import { newer } from '../newer';
import type { ProviderProps } from '../wire';
import { createVisit, type Visit } from './visit';
import { Shown } from './Shown';

/** Options of `createProvider`. */
export interface ProviderOptions extends Omit<PageClientOptions, 'backend' | 'context'> {
  /**
   * Keeps the flags live. A function, such as `() => import('./backend')`, loads the module that exports `backend`
   * after hydration. Default: none, so flags change only with what the server sends.
   */
  backend?: Backend | (() => PromiseLike<{ backend: Backend }>);
}

const isPromise = (flags: ProviderProps['flags']): flags is PromiseLike<PageFlags> => !!flags && 'then' in flags;

/** Only the server knows who the user is, so the client waits until a page tells. */
const unknownUser = () => new Promise<never>(() => {});

/** Opens nothing, but makes the server's render say "loading" where the browser's will. */
const IDLE: Backend = { connect: () => ({}) };

// React 18 warns of a layout effect on a server.
const useCommitEffect = typeof document === 'undefined' ? React.useEffect : React.useLayoutEffect;

function Scope({ visit, flags, children }: ProviderProps & { visit: Visit }) {
  const readBootstrap = React.useCallback(() => {
    // A promise comes only with `cacheComponents`, and so with a React that has `use`.
    const page = isPromise(flags) ? newer(React, 'use')!(flags) : flags;
    if (page) visit.begin(page);
    return page?.bootstrap;
  }, [visit, flags]);
  if (!isPromise(flags)) readBootstrap();

  const [, setCommitted] = React.useState<PageFlags>();
  useCommitEffect(() => {
    let current = true;
    const show = (page: PageFlags | undefined) => {
      if (!current) return;
      visit.show(page);
      // This makes React bring new readers up to date before the browser paints.
      setCommitted(page);
    };
    // A rejection is the readers' to throw.
    if (isPromise(flags)) flags.then(show, () => {});
    else show(flags);
    return () => void (current = false);
  }, [visit, flags]);

  return React.createElement(FlagProvider, { client: visit.client, readBootstrap }, children);
}

/** Sets up the browser's half of a Next.js app's flags. All uses of the component share the window's one client. */
export function createProvider(options: ProviderOptions = {}): (props: ProviderProps) => React.ReactElement {
  const { backend: given, experiments, logger } = options;
  const backend = typeof given === 'function' ? lazyBackend(() => loadBackend(given)) : given;
  const settings = { ...options, backend, context: unknownUser };
  let ofWindow: Visit | undefined;

  function open() {
    if (typeof document !== 'undefined') {
      return (ofWindow ??= createVisit(pageClient(settings), (page) => pageClient(settings, page), logger));
    }
    const client = createClient({ backend: backend && IDLE, experiments, logger, autoStart: false, storage: false });
    return createVisit(client, () => {}, logger);
  }

  return function Provider({ flags, gate, children }) {
    // Not state, which a hot reload would keep along with the old client.
    const visit = React.useMemo(open, [open]);
    return gate
      ? React.createElement(Shown, { visit, page: flags as PageFlags, gate })
      : React.createElement(Scope, { visit, flags }, children);
  };
}

async function loadBackend(load: () => PromiseLike<{ backend: Backend }>) {
  const { backend } = await load();
  if (!backend) throw new TypeError("The module that `createProvider`'s `backend` loads must export `backend`.");
  return backend;
}
