import { checkNesting, type Evaluation, expectType, isRecord, malformed, own } from '../../../rules/src';
import { type Attributes, targetingKeyOf } from '../http';
import { field } from './field';
import { evaluate } from './targeting';

type Table = Readonly<Record<string, unknown>>;

/** What the flags of one file have in common. */
export interface Shared {
  evaluators: Table;
  metadata: Table;
}

/** Evaluates one flag. It calls `now`, for Unix seconds, only if its rule reads the time. */
export type Flag = (context: Attributes, now: () => number) => Evaluation;

/** Puts the evaluators in place of each `$ref` that names one. */
function withEvaluators(part: unknown, evaluators: Table): unknown {
  if (Array.isArray(part)) return part.map((item) => withEvaluators(item, evaluators));
  if (!isRecord(part)) return part;
  const entries = Object.entries(part);
  const named = entries.length === 1 && typeof part.$ref === 'string' ? own(evaluators, part.$ref) : undefined;
  if (named === undefined)
    return Object.fromEntries(entries.map(([key, item]) => [key, withEvaluators(item, evaluators)]));
  checkNesting(named);
  return named;
}

/** A rule's result as the name of a variant. */
function nameOf(chosen: unknown): string {
  if (typeof chosen === 'number' && !Number.isFinite(chosen)) throw new Error(`the targeting gave ${chosen}`);
  return typeof chosen === 'string' ? chosen : JSON.stringify(chosen);
}

function compile(key: string, written: unknown, shared: Shared): Flag {
  expectType(written ?? {}, 'object', 'a flag');
  checkNesting(written);
  const definition = withEvaluators(written, shared.evaluators);
  const metadata = field(definition, 'metadata');
  const flagMetadata = { ...shared.metadata, ...(isRecord(metadata) && metadata) };
  const state = field(definition, 'state') ?? '';
  expectType(state, 'string', 'state');
  if (state === 'DISABLED') return () => ({ reason: 'DISABLED', flagMetadata });
  const variants = (field(definition, 'variants') ?? {}) as Table;
  expectType(variants, 'object', 'variants');

  const select = (variant: string, reason: string): Evaluation | undefined =>
    Object.hasOwn(variants, variant) ? { value: variants[variant], variant, reason, flagMetadata } : undefined;

  const targeting = field(definition, 'targeting');
  const isStatic = targeting === undefined || (isRecord(targeting) && !Object.keys(targeting).length);
  const name = String((field(definition, 'defaultVariant') as string | undefined) ?? '');
  const byDefault = name ? select(name, isStatic ? 'STATIC' : 'DEFAULT') : { reason: 'DEFAULT', flagMetadata };
  if (!byDefault) throw new Error(`defaultVariant "${name}" is not among its variants`);
  if (isStatic) return () => byDefault;

  const target: Flag = (context, now) => {
    const $flagd = Object.defineProperty({ flagKey: key }, 'timestamp', { get: now, enumerable: true });
    const chosen = evaluate(targeting, { ...context, targetingKey: targetingKeyOf(context), $flagd });
    if (chosen === null) return byDefault;
    const variant = nameOf(chosen);
    const match = select(variant, 'TARGETING_MATCH');
    if (match) return { ...match, source: 'force' };
    return {
      errorCode: 'GENERAL',
      errorMessage: `The targeting of "${key}" gave "${variant}", which is not among its variants.`,
      flagMetadata,
    };
  };

  return (context, now) => {
    try {
      return target(context, now);
    } catch (thrown) {
      return { ...malformed(thrown), flagMetadata };
    }
  };
}

/** Prepares one flag of a definition file. A malformed one spoils only itself, and a faulty rule only its reads. */
export function compileFlag(key: string, definition: unknown, shared: Shared): Flag {
  try {
    return compile(key, definition, shared);
  } catch (thrown) {
    return () => malformed(thrown);
  }
}
