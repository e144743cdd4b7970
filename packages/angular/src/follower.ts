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
  /** Set by a gate: see `WatchOptions`. */
  canWait?: boolean;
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
  let current:
    { query: Q; client: FlagReader; watcher: Watcher<T>; hydrating: boolean; unsubscribe(): void } | undefined;
  let value: T;
  let closed = false;

  const owner = {};
  const announce = () => scheduler.announce(onChange);

  function open(query: Q, client: FlagReader) {
    // Only a first render can meet the server's DOM.
    const bootstrap = current ? undefined : transfer.hydratingFrom(client);
    const { updateOnConfigurationChanged, updateOnContextChanged, canWait } = query;
    const watcher = watch(client, query, {
      updateOnConfigurationChanged,
      updateOnContextChanged,
      canWait,
      bootstrap,
      afterRender: scheduler.afterRender,
    });
    current?.unsubscribe();
    const undos = closed ? [] : [watcher.subscribe(announce), clients.onAttach(query.domain, announce)];
    return { query, client, watcher, hydrating: !!bootstrap, unsubscribe: () => undos.forEach((undo) => undo?.()) };
  }

  /** On a server: lists the current value as shown, until `by` is forgotten. */
  function note(by: object) {
    if (current) transfer.note(by, current.client, current.watcher.effects());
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
      const client = clients.get(query.domain);
      if (current?.client !== client || !equal(query, current.query)) current = open(query, client);
      if (!onServer) scheduler.afterThisRender(onRendered);
      else if (!closed) note(owner);
      return (value = current.hydrating ? current.watcher.getServer() : current.watcher.get());
    },

    close() {
      closed = true;
      transfer.forget(owner);
      current?.unsubscribe();
    },
  };
}
