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

/** OFREP's provider resolves a change of context that is rate-limited, and keeps the last user's flags. */
interface OfrepProvider extends WebProvider {
  flagCache?: object;
  _retryPollingAfter?: Date;
}

/** Whether `STALE` during a change of context says that it failed. Other providers emit it on their way to success. */
export const staleMeansFailure = (provider: OfrepProvider) => 'flagCache' in provider;

/** Whether a change of context would resolve with no request and no event, as the server has asked for a pause. */
export const isPaused = ({ _retryPollingAfter }: OfrepProvider) => Number(_retryPollingAfter) > Date.now();
