import {
  createClient,
  equal,
  hydrate,
  mount,
  type Context,
  type FlagClient,
  type FlagReader,
  type Snapshot,
} from 'halyard-flags';
import {
  createContext,
  createElement,
  useContext,
  useEffect,
  useImperativeHandle,
  useMemo,
  useRef,
  useState,
  type ReactElement,
  type ReactNode,
} from 'react';

/** Props of `<FlagProvider>`. */
export interface FlagProviderProps {
  /** A client, or on a server a `forContext` reader. One that is not running runs while the provider is mounted. */
  client: FlagReader;
  /** The snapshot that the server rendered from. Each new one is applied as it is committed. Default: none. */
  bootstrap?: Snapshot | null;
  /** Set on the client whenever its content changes, ahead of a `bootstrap` that comes with it. Default: none. */
  context?: Context;
  children?: ReactNode;
}

/** Props that a Server Component can pass, since they hold no client. */
interface SnapshotProps extends Omit<FlagProviderProps, 'client'> {
  client?: undefined;
  bootstrap: Snapshot;
}

type Scope = Pick<FlagProviderProps, 'client' | 'bootstrap'>;

const ScopeContext = /* @__PURE__ */ createContext<Scope | null>(null);

/** Gives a client to the components below it. With only `bootstrap`, it makes one that serves the snapshots. */
export function FlagProvider({
  client: given,
  bootstrap,
  context,
  children,
}: FlagProviderProps | SnapshotProps): ReactElement {
  // Later snapshots reach the same client, so that its exposures do not fire again.
  const client = useMemo(() => given ?? (bootstrap && createClient({ bootstrap, autoStart: false })), [given]);
  const scope = useMemo(() => ({ client, bootstrap }), [client, bootstrap]);
  const [applied, setApplied] = useState<Omit<FlagProviderProps, 'children'>>();

  // This is a layout effect, but one that React 18 does not warn of on a server. It runs before the readers' effects,
  // so they fire no exposure for what it replaces.
  useImperativeHandle(
    useRef(undefined),
    () => {
      const newContext = context && !(applied?.client === client && equal(applied.context, context));
      if (newContext) void (client as Partial<FlagClient>).setContext?.(context);
      if (bootstrap) hydrate(client, bootstrap);
      // Setting state here also makes React bring new readers up to date before the browser paints.
      if (newContext || bootstrap !== applied?.bootstrap) setApplied({ ...scope, context });
      return undefined;
    },
    [scope, context],
  );

  // Not a layout effect: React undoes those while a Suspense boundary above shows its fallback.
  useEffect(() => mount(client), [client]);

  return createElement(ScopeContext.Provider, { value: scope }, children);
}

/** @internal What the nearest provider gives. */
export function useScope(): Scope {
  const scope = useContext(ScopeContext);
  if (!scope?.client) throw new Error('No flag client: wrap the app in <FlagProvider client={client}>.');
  return scope;
}

/** The nearest provider's client. Under a `forContext` reader, on a server, it has only a `FlagReader`'s members. */
export const useFlagClient = (): FlagClient => useScope().client as FlagClient;
