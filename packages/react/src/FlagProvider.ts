import { createAdopter, createClient, mount, type Context, type FlagReader, type Snapshot } from 'halyard-flags';
import { createElement, useEffect, useImperativeHandle, useMemo, type ReactElement, type ReactNode } from 'react';
import { ScopeContext } from './scope';
import { useAfterRender } from './useAfterRender';

/** Props of `<FlagProvider>`. */
export interface FlagProviderProps {
  /** A client, or on a server a `forContext` reader. One that is not running runs while the provider is mounted. */
  client: FlagReader;
  /** The snapshot that the server rendered from. Each new one is applied once, as it is committed. Default: none. */
  bootstrap?: Snapshot | null;
  /** Set on the client whenever its content changes, ahead of a `bootstrap` that comes with it. Taking it away is a logout. Default: none. */
  context?: Context;
  /**
   * @internal Takes the place of `bootstrap` for a parent that applies the snapshot itself. Each reader calls it as it
   * renders, so it may suspend them.
   */
  readBootstrap?: () => Snapshot | undefined;
  children?: ReactNode;
}

/** Props that a Server Component can pass, since they hold no client. */
interface SnapshotProps extends Omit<FlagProviderProps, 'client'> {
  client?: undefined;
  bootstrap: Snapshot;
}

const nothing = () => {};

/** Gives a client to the components below it. With only `bootstrap`, it makes one that serves the snapshots. */
export function FlagProvider(props: FlagProviderProps | SnapshotProps): ReactElement {
  const { client: given, bootstrap, context, readBootstrap, children } = props;
  // Later snapshots reach the same client, so that its exposures do not fire again.
  const client = useMemo(() => given ?? (bootstrap && createClient({ bootstrap, context, autoStart: false })), [given]);
  const adopt = useMemo(() => client && createAdopter(client), [client]);
  const afterRender = useAfterRender();
  const scope = useMemo(() => ({ client, bootstrap, readBootstrap, afterRender }), [client, bootstrap, readBootstrap]);

  // This is a layout effect, but one that React 18 does not warn of on a server. It follows each of the parent's
  // renders, since the context may have been changed in place.
  useImperativeHandle(nothing, () => {
    // Rendering again from here makes React bring new readers up to date before the browser paints.
    if (adopt?.({ context, snapshot: bootstrap })) afterRender(nothing);
    return undefined;
  }, [props]);

  // Not a layout effect: React undoes those while a Suspense boundary above shows its fallback.
  useEffect(() => (client ? mount(client) : undefined), [client]);

  return createElement(ScopeContext.Provider, { value: scope }, children);
}
