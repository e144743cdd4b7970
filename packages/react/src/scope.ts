import {
  asClient,
  type AfterRender,
  type FlagClient,
  type FlagReader,
  type Offer,
  type Preview,
  type Snapshot,
} from 'halyard-flags';
import { createContext, useContext, type Context } from 'react';

/** @internal The context and snapshot that a render is for. */
export interface Upcoming {
  offer: Offer;
  /** What readers answer from until the client has them. */
  preview: () => Preview | undefined;
  /** Gives them to the client ahead of the commit. */
  handOver: () => unknown;
}

/** @internal What a provider gives to the readers below it. */
export interface Scope {
  client: FlagReader;
  bootstrap?: Snapshot | null;
  readBootstrap?: () => Snapshot | undefined;
  afterRender: AfterRender;
  suspend?: boolean;
  upcoming?: Upcoming;
}

type ScopeContext = Context<Scope | null>;

/** The ES module and the CommonJS build share one context for each copy of React, so they find each other's providers. */
function shareContext(): ScopeContext {
  const everywhere = globalThis as Record<symbol, WeakMap<object, ScopeContext> | undefined>;
  const contexts = (everywhere[Symbol.for('halyard-flags/react')] ??= new WeakMap());
  return (
    contexts.get(createContext) ?? contexts.set(createContext, createContext<Scope | null>(null)).get(createContext)!
  );
}

/** @internal */
export const ScopeContext = /* @__PURE__ */ shareContext();

/** @internal What the nearest provider gives. */
export function useScope(): Scope {
  const scope = useContext(ScopeContext);
  if (!scope?.client) throw new Error('No flag client: wrap the app in <FlagProvider client={client}>.');
  return scope;
}

/** The nearest provider's client. On a server it is the request's reader, whose user cannot be changed. */
export const useFlagClient = (): FlagClient => asClient(useScope().client);
