import { type ErrorCode, type Evaluation, type FlagSet, isRecord } from '../../../rules/src';
import { evaluatedFlags, namedEntries } from '../http';

const ERROR_CODES: readonly ErrorCode[] = [
  'PARSE_ERROR',
  'TARGETING_KEY_MISSING',
  'INVALID_CONTEXT',
  'FLAG_NOT_FOUND',
  'TYPE_MISMATCH',
];

const asText = (value: unknown) => (typeof value === 'string' ? value : undefined);
const asRecord = (value: unknown) => (isRecord(value) ? value : undefined);

function readReply(text: string) {
  const { flags, metadata } = Object(JSON.parse(text)) as Record<string, unknown>;
  return { flags: namedEntries(flags, 'key'), metadata: asRecord(metadata) };
}

function toEvaluation(flag: Record<string, unknown>, shared: Record<string, unknown> | undefined): Evaluation {
  const own = asRecord(flag.metadata);
  const flagMetadata = shared && own ? { ...shared, ...own } : (own ?? shared);
  if (flag.errorCode) {
    const errorCode = ERROR_CODES.find((code) => code === flag.errorCode) ?? 'GENERAL';
    return { errorCode, errorMessage: asText(flag.errorDetails), flagMetadata };
  }
  return { value: flag.value, reason: asText(flag.reason) ?? 'UNKNOWN', variant: asText(flag.variant), flagMetadata };
}

/** Reads the reply of a bulk evaluation. */
export function parseResults(text: string): FlagSet {
  const { flags, metadata } = readReply(text);
  return evaluatedFlags(flags.map((flag) => [flag.key, toEvaluation(flag, metadata)]));
}

/** Leaves out the streams, whose addresses may hold a credential, and error details, which may quote attributes. */
export function redactResults(text: string): string {
  const { flags, metadata } = readReply(text);
  return JSON.stringify({ flags: flags.map((flag) => ({ ...flag, errorDetails: undefined })), metadata });
}
