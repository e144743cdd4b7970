import type { ValueType } from '../../../rules/src';
import type { Feature } from './feature';
import type { Context } from './register';

/** Where messages go. */
export interface Logger {
  debug(...parts: unknown[]): void;
  error(...parts: unknown[]): void;
}

/** The read that a hook surrounds. The same object reaches each of the hook's stages. */
export interface HookContext {
  readonly flagKey: string;
  /** The read's fallback, or `null`. */
  readonly defaultValue: unknown;
  readonly flagValueType: ValueType;
  readonly context: Context;
  readonly logger: Logger;
  /** This hook's own notes, from one stage of the read to the next. */
  readonly hookData: Pick<Map<string, unknown>, 'get' | 'has' | 'delete' | 'clear'> & {
    set(key: string, value: unknown): void;
  };
  /** The backend's name. */
  readonly providerMetadata: { readonly name: string };
  readonly clientMetadata: { readonly providerMetadata: { readonly name: string } };
  /** @internal Whether the read gives only the value, not the whole `Feature`. */
  readonly valueOnly?: boolean;
  /** @internal The client or reader that is read from. */
  readonly reader: unknown;
}

/** Runs around reads, as in OpenFeature: `before` in the order given, the other stages in reverse. */
export interface Hook {
  before?(hookContext: HookContext): void;
  after?(hookContext: HookContext, feature: Feature): void;
  /** Takes the place of `after` when the read has an `errorCode`, which is then the error's `code`. */
  error?(hookContext: HookContext, error: Error & { code?: string | undefined }): void;
  finally?(hookContext: HookContext, feature: Feature): void;
}
