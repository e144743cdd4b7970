// The shapes of OpenFeature's web SDK, declared by structure so that this entry needs none of its packages.

export const READY = 'PROVIDER_READY';
export const STALE = 'PROVIDER_STALE';
export const ERROR = 'PROVIDER_ERROR';
export const CHANGED = 'PROVIDER_CONFIGURATION_CHANGED';

type ContextValue = null | boolean | string | number | Date | ContextValue[] | { [name: string]: ContextValue };

export type EvaluationContext = { targetingKey?: string | undefined } & Record<string, ContextValue>;

export type ProviderLogger = Record<'error' | 'warn' | 'info' | 'debug', (...parts: unknown[]) => void>;

export interface Resolution<T = unknown> {
  value: T;
  variant?: string | undefined;
  reason?: string | undefined;
  flagMetadata?: Record<string, string | number | boolean> | undefined;
}

export interface Failure {
  errorCode?: string | undefined;
  errorMessage?: string | undefined;
}

export interface EventDetails {
  message?: string | undefined;
  errorCode?: unknown;
}

export interface ProviderHook {
  before?(hookContext: object): unknown;
  after?(hookContext: object, details: object): unknown;
  error?(hookContext: object, error: unknown): unknown;
  finally?(hookContext: object, details: object): unknown;
}

/** What `fromOpenFeature` uses of a provider. Every `Provider` of `@openfeature/web-sdk` fits. */
export interface WebProvider {
  readonly metadata: { readonly name: string };
  readonly runsOn?: string | undefined;
  readonly status?: string | undefined;
  readonly hooks?: readonly ProviderHook[] | undefined;
  readonly events?:
    | {
        addHandler(event: string, handler: (details?: EventDetails) => void): void;
        removeHandler(event: string, handler: (details?: EventDetails) => void): void;
      }
    | undefined;
  initialize?(context?: EvaluationContext): unknown;
  onContextChange?(oldContext: EvaluationContext, newContext: EvaluationContext): unknown;
  onClose?(): unknown;
  track?(name: string, context: EvaluationContext, details: Readonly<Record<string, unknown>>): void;
  resolveBooleanEvaluation(...read: Read<boolean>): Resolution & Failure;
  resolveStringEvaluation(...read: Read<string>): Resolution & Failure;
  resolveNumberEvaluation(...read: Read<number>): Resolution & Failure;
  resolveObjectEvaluation(...read: Read<never>): Resolution & Failure;
}

/** The members through which a provider is started, given another context and shut down. */
export type Lifecycle = Pick<WebProvider, 'initialize' | 'onContextChange' | 'onClose'>;

type Read<T> = [flagKey: string, defaultValue: T, context: EvaluationContext, logger: ProviderLogger];
