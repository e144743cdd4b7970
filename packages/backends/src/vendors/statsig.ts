import type { Backend } from 'halyard-flags';
import { fromStatsig, locate, statsigFlags, toStatsig, type StatsigValues } from './formats/statsig';
import { sdkBackend } from './sdk/backend';
import type { Attributes } from './sdk/vendor';

type Listener = (event: { status: string; values: unknown }) => void;

/** The part of `@statsig/js-client` that the backend uses. */
export interface StatsigSdk {
  loadingStatus: string;
  dataAdapter: { getDataSync(user: object): { source: string } | null };
  getContext(): { user: object; values: object | null };
  initializeAsync(): Promise<unknown>;
  updateUserAsync(user: object): Promise<unknown>;
  updateUserSync(user: object, options: { disableBackgroundCacheRefresh: boolean }): unknown;
  checkGate(name: string): unknown;
  getExperiment(name: string): unknown;
  getLayer(name: string): { get(parameter: string): unknown };
  on(event: 'values_updated', listener: Listener): void;
  off(event: 'values_updated', listener: Listener): void;
}

/** A backend over the app's `StatsigClient`. It initializes one that the app has not. */
export const statsig = (sdk: StatsigSdk): Backend =>
  sdkBackend<StatsigValues>('statsig', sdk?.updateUserAsync, ({ update }) => {
    const asked = new Set<string>();
    const user = () => sdk.getContext().user as Attributes;
    const values = (): StatsigValues => sdk.getContext().values ?? {};

    return {
      user: () => fromStatsig(user()),
      values,
      // The SDK caches for each user, and drops the last one's values at once.
      cache: { holds: () => sdk.getContext().values },
      toFlags: (held) => statsigFlags(held, asked),
      report(key) {
        const { kind, name, parameter, value } = locate(values(), key)!;
        if (kind === 'feature_gates') return sdk.checkGate(name);
        if (kind === 'dynamic_configs') return sdk.getExperiment(name);
        // A layer counts each parameter by itself.
        for (const used of parameter ? [parameter] : Object.keys(value as object)) sdk.getLayer(name).get(used);
      },
      load(next) {
        const wanted = next ? toStatsig(next) : user();
        if (sdk.loadingStatus !== 'Uninitialized') return sdk.updateUserAsync(wanted);
        // Only initializing starts the SDK's logger, and it takes no user.
        if (next) sdk.updateUserSync(wanted, { disableBackgroundCacheRefresh: true });
        return sdk.initializeAsync();
      },
      listen() {
        let loading = false;
        const follow: Listener = ({ status, values: answer }) => {
          const failed = loading && !answer;
          loading = status === 'Loading';
          if (loading) return update('loading');
          if (status !== 'Ready') return;
          if (failed) return update(new Error('statsig gave no flags.'));
          update(answer && sdk.dataAdapter.getDataSync(user())?.source !== 'Cache' ? 'loaded' : 'outdated');
        };
        follow({ status: sdk.loadingStatus, values: sdk.getContext().values });
        sdk.on('values_updated', follow);
        return () => sdk.off('values_updated', follow);
      },
    };
  });
