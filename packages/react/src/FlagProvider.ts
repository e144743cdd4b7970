import { createClient, mount, revalidate, type ContextInput, type FlagReader, type Snapshot } from 'halyard-flags';
import { createElement, useEffect, useImperativeHandle, useMemo, type ReactElement, type ReactNode } from 'react';
import { ScopeContext, type Upcoming } from './scope';
import { useAfterRender } from './useAfterRender';
import { useOffer } from './useOffer';

/** Props of `<FlagProvider>`. */
export interface FlagProviderProps {
  /** A client, or on a server a `forContext` reader. One that is not running runs while the provider is mounted. */
  client: FlagReader;
  /** The snapshot that the server rendered from. Each new one is applied once, as it is committed. Default: none. */
  bootstrap?: Snapshot | null | undefined;
  /**
   * The user: their attributes, `'pending'` or a promise while they are not known, and `null` or `undefined` for an
   * anonymous visitor, which after a user is a logout. Default: the client's own context.
   */
  context?: ContextInput;
  /** The default of each hook's and gate's `suspend`. Default: `false`. */
  suspend?: boolean | undefined;
  /**
   * @internal Takes the place of `bootstrap` for a parent that applies the snapshot itself. Each reader calls it as it
   * renders, so it may suspend them.
   */
  readBootstrap?: () => Snapshot | undefined;
  /** @internal For the same parent: the user whom this render is for, until it has told the client. */
  upcoming?: Upcoming;
  children?: ReactNode;
}

/** Props that a Server Component can pass, since they hold no client. */
interface SnapshotProps extends Omit<FlagProviderProps, 'client'> {
  client?: undefined;
  bootstrap: Snapshot;
}

const nothing = () => {};

/** Calls back in each commit that has a new `onCommit`. As the first child, it does so before its siblings' effects. */
function Commit({ onCommit }: { onCommit: () => undefined }) {
  // This is a layout effect, but one that React 18 does not warn of on a server.
  useImperativeHandle(nothing, onCommit, [onCommit]);
  return null;
}

/** Gives a client to the components below it. With only `bootstrap`, it makes one that serves the snapshots. */
export function FlagProvider(props: FlagProviderProps | SnapshotProps): ReactElement {
  const { client: given, bootstrap, context, suspend, readBootstrap, children } = props;
  const client = useMemo(() => {
    // Later snapshots reach the same client, so that its exposures do not fire again.
    const found = given ?? (bootstrap && createClient({ bootstrap, context: context || {}, autoStart: false }));
    if (found) revalidate(found);
    return found;
  }, [given]);
  const afterRender = useAfterRender();
  const { upcoming: own, onCommit } = useOffer(client, props, afterRender);
  const upcoming = props.upcoming ?? own;
  const scope = useMemo(
    () => ({ client, bootstrap, readBootstrap, afterRender, suspend, upcoming }),
    [client, bootstrap, readBootstrap, suspend, upcoming],
  );

  // Not a layout effect: React undoes those while a Suspense boundary above shows its fallback.
  useEffect(() => (client ? mount(client) : undefined), [client]);

  return createElement(ScopeContext.Provider, { value: scope }, createElement(Commit, { onCommit }), children);
}
