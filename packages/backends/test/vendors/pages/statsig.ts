import { StatsigClient } from '@statsig/js-client';
import { statsig } from 'halyard-flags/statsig';
import { harness } from './harness';

harness({
  create: (url, userID) =>
    new StatsigClient(
      'client-key',
      { userID },
      {
        // With an address of its own the SDK looks for no others in the DNS.
        networkConfig: { api: url, sdkExceptionUrl: `${url}/exception` },
        disableCompression: true,
        disableStatsigEncoding: true,
      },
    ),
  backend: statsig,
  identify: (sdk, userID) => sdk.updateUserAsync({ userID }),
  logOut: (sdk) => sdk.updateUserAsync({}),
  flush: (sdk) => sdk.flush(),
});
