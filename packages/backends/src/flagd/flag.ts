import { checkNesting, type Evaluation, expectType, isRecord, malformed } from '../../../rules/src';
import { type Attributes, targetingKeyOf } from '../http';
import { compileTargeting } from './targeting';

type Table = Readonly<Record<string, unknown>>;

/** What the flags of one file have in common. */
export interface Shared {
  evaluators: Table;
  metadata: Table;
}

/** Evaluates one flag. It calls `now`, for Unix seconds, only if its rule reads the time. */
export type Flag = (context: Attributes, now: () => number) => Evaluation;

interface Definition {
  state?: unknown;
  variants: Table;
  defaultVariant?: string | number | boolean | null;
  targeting?: unknown;
  metadata?: unknown;
}

function compile(key: string, definition: unknown, shared: Shared): Flag {
  expectType(definition, 'object', 'a flag');
  checkNesting(definition);
  const { state, variants, defaultVariant, targeting, metadata } = definition as Definition;
  const flagMetadata = { ...shared.metadata, ...(isRecord(metadata) && metadata) };
  if (state === 'DISABLED') return () => ({ reason: 'DISABLED', flagMetadata });
  if (state !== 'ENABLED') throw new Error('state must be ENABLED or DISABLED');
  expectType(variants, 'object', 'variants');

  const select = (variant: string, reason: string): Evaluation | undefined =>
    Object.hasOwn(variants, variant) ? { value: variants[variant], variant, reason, flagMetadata } : undefined;

  const isStatic = targeting == null || (isRecord(targeting) && !Object.keys(targeting).length);
  const name = String(defaultVariant ?? '');
  const byDefault = name ? select(name, isStatic ? 'STATIC' : 'DEFAULT') : { reason: 'DEFAULT', flagMetadata };
  if (!byDefault) throw new Error(`defaultVariant "${name}" is not among its variants`);
  if (isStatic) return () => byDefault;

  expectType(targeting, 'object', 'targeting');
  const target = compileTargeting(targeting, shared.evaluators);
  return (context, now) => {
    const targetingKey = targetingKeyOf(context);
    const $flagd = Object.defineProperty({ flagKey: key }, 'timestamp', { get: now, enumerable: true });
    const chosen = target({ ...context, targetingKey, $flagd }, targetingKey ? key + targetingKey : undefined);
    if (chosen == null) return byDefault;
    const variant = typeof chosen === 'string' ? chosen : JSON.stringify(chosen);
    const match = select(variant, 'TARGETING_MATCH');
    if (match) return { ...match, source: 'force' };
    return {
      errorCode: 'GENERAL',
      errorMessage: `The targeting of "${key}" gave "${variant}", which is not among its variants.`,
      flagMetadata,
    };
  };
}

/** Prepares one flag of a definition file. A malformed one spoils only itself. */
export function compileFlag(key: string, definition: unknown, shared: Shared): Flag {
  try {
    return compile(key, definition, shared);
  } catch (thrown) {
    return () => malformed(thrown);
  }
}
