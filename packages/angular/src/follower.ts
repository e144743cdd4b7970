import {
  equal,
  watchFeature,
  type Feature,
  type FlagReader,
  type ReadOptions,
  type Watcher,
  type WatchOptions,
} from 'halyard-flags';
import type { Clients } from './clients';

/** What a reader asks for. It is compared by content. */
export interface Query extends ReadOptions {
  domain?: string;
}

export type Watch<Q, T> = (client: FlagReader, query: Q, options: WatchOptions) => Watcher<T>;

export interface FlagQuery extends Query {
  key: string;
  fallback: unknown;
}

export const watchDetails: Watch<FlagQuery, Feature> = (client, { key, fallback }, options) => {
  const watcher = watchFeature(client, key, fallback, options, (feature) => feature);
  if (!options.bootstrap) return watcher;
  return {
    ...watcher,
    // A snapshot's feature lacks the rules that the live one has. Code that reads only once never sees the live one.
    commit(shown) {
      const live = watcher.get();
      watcher.commit(shown === watcher.getServer() && equal(shown.value, live.value) ? live : shown);
    },
  };
};

/** One reader's subscription: what signals, directives and observables have in common. */
export function createFollower<Q extends Query, T>(clients: Clients, watch: Watch<Q, T>, onChange: () => void) {
  const { scheduler, transfer, onServer } = clients;
  let current: { query: Q; watcher: Watcher<T>; hydrating: boolean; unsubscribe?: () => void } | undefined;
  let value: T;
  let closed = false;

  const owner = {};
  const announce = () => scheduler.announce(onChange);

  function open(query: Q) {
    const client = clients.get(query.domain);
    // Only a first render can meet the server's DOM.
    const bootstrap = current ? undefined : transfer.hydratingFrom(client);
    const { updateOnConfigurationChanged, updateOnContextChanged } = query;
    const watcher = watch(client, query, {
      updateOnConfigurationChanged,
      updateOnContextChanged,
      bootstrap,
      afterRender: scheduler.afterRender,
    });
    current?.unsubscribe?.();
    return { query, watcher, hydrating: !!bootstrap, unsubscribe: closed ? undefined : watcher.subscribe(announce) };
  }

  /** On a server: lists the current value as shown, until `by` is forgotten. */
  function note(by: object) {
    if (current) transfer.note(by, clients.get(current.query.domain), current.watcher.effects());
  }

  /** Counts the last value given as seen by the user. */
  function commit() {
    // Such a read stays counted when its reader has gone.
    if (onServer) note({});
    else current?.watcher.commit(value);
  }

  function onRendered() {
    if (closed || !current) return;
    commit();
    if (!current.hydrating) return;
    current.hydrating = false;
    if (current.watcher.get() !== value) announce();
  }

  return {
    commit,

    /** The value to render now. It is committed after the render, unless the reader has gone by then. */
    read(query: Q): T {
      if (!current || !equal(query, current.query)) current = open(query);
      if (!onServer) scheduler.afterThisRender(onRendered);
      else if (!closed) note(owner);
      return (value = current.hydrating ? current.watcher.getServer() : current.watcher.get());
    },

    close() {
      closed = true;
      transfer.forget(owner);
      current?.unsubscribe?.();
    },
  };
}
