export { anonymousId, type AnonymousIdOptions } from './anonymousId';
export { createClient } from './client';
export { cookieOverrides } from './cookieOverrides';
export { cookieStore, type CookieOptions, type CookieStore } from './cookieStore';
export { runExperiment } from './experiment';
export { firstOf } from './firstOf';
export { localFlags, type FlagInput, type LocalBackend } from './localFlags';
export { loggingHook, type LoggingHookOptions } from './loggingHook';
export { serializeSnapshot } from './serializeSnapshot';

export type { ClientEvents, FlagClient, FlagReader, Status } from './api';
export type { Backend, BackendHost, Connection } from './backend';
export type { Feature } from './feature';
export type {
  ClientOptions,
  Exposure,
  FlagStorage,
  Hook,
  HookContext,
  Logger,
  RequestOptions,
  StickyDocument,
  StickyStore,
  TrackEvent,
} from './options';
export type { Context, Fallback, FlagKey, Flags, FlagValue, Register } from './register';
export type { Snapshot } from './snapshot';
export type { ReadOptions } from './watcher';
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
export { toPayload } from '../../rules/src';
/** @internal */
export type { Harness, Hold } from './harness';
/** @internal */
export { equal } from '../../rules/src';
/** @internal */
export { OVERRIDES_COOKIE } from './cookieOverrides';
/** @internal */
export { watchExperiment } from './experiment';
/** @internal */
export { expose } from './expose';
/** @internal */
export { fallbackUnlike, passes, selectBranch, type Branch, type Gate } from './gate';
/** @internal */
export { hydrate } from './hydrate';
/** @internal */
export { inspect, type Inspector } from './inspect';
/** @internal */
export { mount, startAhead } from './mount';
/** @internal */
export type { Waiting, Watcher, WatchOptions } from './watcher';
/** @internal */
export { watchFeature, watchStatus } from './watchFeature';
