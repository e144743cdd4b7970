import type { Hook, HookContext } from 'halyard-flags';
import { withTargetingKey } from './context';
import type { ProviderHook, WebProvider } from './provider';

/** One of the provider's hooks as one of ours. It gets the fields that OpenFeature adds, `hookData` among them. */
export function adaptHook(hook: ProviderHook, provider: WebProvider): Hook {
  const reads = new WeakMap<HookContext, object>();

  function extend(read: HookContext) {
    const { logger } = read;
    const debug = (...parts: unknown[]) => logger.debug(...parts);
    const error = (...parts: unknown[]) => logger.error(...parts);
    const extended = reads.get(read) ?? {
      ...read,
      context: withTargetingKey(read.context),
      logger: { debug, info: debug, warn: error, error },
      providerMetadata: provider.metadata,
      clientMetadata: { providerMetadata: provider.metadata },
      hookData: new Map(),
    };
    reads.set(read, extended);
    return extended;
  }

  return {
    before: (read) => hook.before?.(extend(read)),
    after: (read, feature) => hook.after?.(extend(read), feature),
    error: (read, error) => hook.error?.(extend(read), error),
    finally: (read, feature) => hook.finally?.(extend(read), feature),
  };
}
