export { createClient } from './client';
export { runExperiment } from './reads/experiment';
export { loggingHook, type LoggingHookOptions } from './reads/loggingHook';
export { firstOf } from './sources/firstOf';
export { lazyBackend } from './sources/lazyBackend';
export { localFlags, type FlagInput, type LocalBackend } from './sources/localFlags';
export type { Difference } from './sources/comparison';
export { shadow } from './sources/shadow';
export { serializeSnapshot } from './state/serializeSnapshot';
export { anonymousId, type AnonymousIdOptions } from './storage/anonymousId';
export type { CookieOptions } from './storage/cookieJar';
export { cookieOverrides } from './storage/cookieOverrides';
export { cookieStore, type CookieStore } from './storage/cookieStore';

export type { ClientEvents, FlagClient, FlagReader } from './contract/api';
export type { Backend, BackendHost, Connection } from './contract/backend';
export type { Exposure, TrackEvent } from './contract/events';
export type { Feature } from './contract/feature';
export type { Hook, HookContext, Logger } from './contract/hooks';
export type { ClientOptions } from './contract/options';
export type { GuardOptions, ReadOptions } from './contract/readOptions';
export type { Context, ContextInput, Fallback, FlagKey, Flags, FlagValue, Register } from './contract/register';
export type { RequestOptions } from './contract/request';
export type { Snapshot } from './contract/snapshot';
export type { Status } from './contract/status';
export type { FlagStorage, StickyDocument, StickyStore } from './contract/stores';
export type {
  ErrorCode,
  Evaluation,
  Experiment,
  ExperimentOptions,
  FlagDefinition,
  FlagSet,
  Payload,
  Result,
  RuleOptions,
  Subject,
  ValueType,
} from '../../rules/src';

// The rest serves this package's own bindings, test helpers and panel. It is left out of the type declarations.

/** @internal */
export { equal, toPayload } from '../../rules/src';
/** @internal */
export {
  captureContext,
  captureFrom,
  createAdopter,
  currentUser,
  hydrate,
  isBootstrapped,
  onContextPull,
  pullContext,
  type Offer,
} from './binding/adopt';
/** @internal */
export { asClient, readerForRequest } from './binding/server';
/** @internal */
export { identifiersOf } from './state/person';
/** @internal */
export { isPromise } from './support/attempt';
/** @internal */
export { createStandIn } from './standIn';
/** @internal */
export { createGuard, whenConfirmed, type Guard } from './binding/guard';
/** @internal */
export { previewOffer, type Preview } from './binding/preview';
/** @internal */
export { createRenderQueue, type AfterRender } from './binding/afterRender';
/** @internal */
export { expose } from './binding/expose';
/** @internal */
export { fallbackUnlike, passes, selectBranch, type Branch, type Gate } from './binding/gate';
/** @internal */
export { inspect, type Inspector } from './binding/inspect';
/** @internal */
export { mount, revalidate, startAhead } from './binding/mount';
/** @internal */
export type { Waiting, Watcher, WatchOptions } from './binding/watcher';
/** @internal */
export { watchExperiment } from './binding/watchExperiment';
/** @internal */
export { watchFeature } from './binding/watchFeature';
/** @internal */
export { watchStatus } from './binding/watchStatus';
/** @internal */
export type { Harness, Hold } from './contract/harness';
/** @internal */
export { OVERRIDES_COOKIE } from './storage/cookieOverrides';
/** @internal */
export { exposeShown, noteShown, withShown } from './binding/shown';
/** @internal */
export type { Shown } from './contract/snapshot';
/** @internal */
export { whenOpened } from './support/prerendering';
