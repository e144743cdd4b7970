import type { WebProvider } from './provider';

interface ConfigCatProvider extends WebProvider {
  configCatClient?: { snapshot?(): { cacheState?: number } };
}

const CONFIG_CAT_NO_FLAG_DATA = 0;

/**
 * Whether an `initialize` that resolved, with no error event, has left the provider without flags. LaunchDarkly's tells
 * by its `status`, and ConfigCat's, when it has given up waiting for its server, only through its client.
 */
export const failedSilently = ({ status, configCatClient }: ConfigCatProvider) =>
  status === 'ERROR' || configCatClient?.snapshot?.().cacheState === CONFIG_CAT_NO_FLAG_DATA;
