import type { Hook, HookContext, Logger } from '../contract/hooks';

/** Options of `loggingHook`. */
export interface LoggingHookOptions {
  /** Default: the client's. */
  logger?: Logger | undefined;
  /** Adds the user's attributes to each entry. Default: `false`. */
  includeContext?: boolean | undefined;
}

/** Logs each read: before and after at debug level, errors at error level. */
export function loggingHook({ logger, includeContext }: LoggingHookOptions = {}): Hook {
  function log(level: keyof Logger, stage: string, read: HookContext, details?: object) {
    const { flagKey, defaultValue, context } = read;
    const entry = { stage, flagKey, defaultValue, ...details, ...(includeContext === true && { context }) };
    (logger ?? read.logger)[level]('[halyard]', entry);
  }
  return {
    before: (read) => log('debug', 'before', read),
    after: (read, { value, reason, variant }) => log('debug', 'after', read, { value, reason, variant }),
    error: (read, { code, message }) => log('error', 'error', read, { errorCode: code, errorMessage: message }),
  };
}
