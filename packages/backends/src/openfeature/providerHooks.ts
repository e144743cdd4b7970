import type { Hook, HookContext } from 'halyard-flags';
import { withTargetingKey } from './context';
import type { ProviderHook, WebProvider } from './provider';

/** A read as one of the provider's hooks sees it, with a `hookData` of its own. */
function extend(read: HookContext, { metadata }: WebProvider) {
  const { logger } = read;
  const debug = (...parts: unknown[]) => logger.debug(...parts);
  const error = (...parts: unknown[]) => logger.error(...parts);
  return {
    ...read,
    context: withTargetingKey(read.context),
    logger: { debug, info: debug, warn: error, error },
    providerMetadata: metadata,
    clientMetadata: { providerMetadata: metadata },
    hookData: new Map(),
  };
}

/** One hook that runs those which the provider has at the time of a read: some set theirs only in `initialize`. */
export function providerHooks(provider: WebProvider): Hook {
  const reads = new WeakMap<HookContext, (readonly [ProviderHook, object])[]>();

  const run = (stage: keyof ProviderHook) => (read: HookContext, outcome?: object) => {
    for (const [hook, extended] of reads.get(read) ?? []) {
      try {
        hook[stage]?.(extended, outcome!);
      } catch (error) {
        read.logger.error(`A hook of the provider ${provider.metadata.name} failed:`, error);
      }
    }
  };

  return {
    before(read) {
      const hooks = (provider.hooks ?? []).map((hook) => [hook, extend(read, provider)] as const);
      reads.set(read, hooks);
      run('before')(read);
      // The other stages run in reverse.
      hooks.reverse();
    },
    after: run('after'),
    error: run('error'),
    finally: run('finally'),
  };
}
