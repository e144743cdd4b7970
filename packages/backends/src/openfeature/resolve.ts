import { equal, type ErrorCode, type Evaluation, type ValueType } from '../../../rules/src';
import { withinLimits } from '../http';
import type { EvaluationContext, ProviderLogger, WebProvider } from './provider';

/** For each type, the provider's method and two different defaults. */
const READS = {
  boolean: ['resolveBooleanEvaluation', false, true],
  string: ['resolveStringEvaluation', '', 'default'],
  number: ['resolveNumberEvaluation', 0, 1],
  object: ['resolveObjectEvaluation', {}, { default: true }],
} as const;

const ignore = () => {};
/** A read never logs; its failure is in the result. */
const SILENT: ProviderLogger = { error: ignore, warn: ignore, info: ignore, debug: ignore };

/** Asks the provider for one flag. Whatever it throws becomes the evaluation's error. */
export function resolve(provider: WebProvider, key: string, type: ValueType, context: EvaluationContext): Evaluation {
  const [method, first, second] = READS[type];
  const ask = (defaultValue: unknown) => provider[method](key, defaultValue as never, context, SILENT);
  try {
    const { value, variant, reason, flagMetadata, errorCode, errorMessage } = ask(first);
    if (errorCode) return { errorCode: errorCode as ErrorCode, errorMessage, flagMetadata };

    // Results are shared by reads with different fallbacks, so a provider that merely hands back the default it was
    // given must not be taken at its word. Asking with another default tells the two cases apart.
    const doubtful = !variant || reason === 'DEFAULT' || reason === 'DISABLED';
    if (doubtful && equal(value, first) && equal(ask(second).value, second)) {
      return { reason, flagMetadata, source: reason === 'DISABLED' ? 'defaultValue' : 'unknownFeature' };
    }
    return withinLimits({ value, variant, reason: reason ?? 'UNKNOWN', flagMetadata });
  } catch (error) {
    const { code, message } = Object(error) as { code?: unknown; message?: string };
    const known = typeof code === 'string' && /^(PROVIDER|FLAG|PARSE|TYPE|TARGETING|INVALID)_/.test(code);
    return {
      errorCode: known ? (code as ErrorCode) : 'GENERAL',
      errorMessage: typeof error === 'string' ? error : message,
    };
  }
}
