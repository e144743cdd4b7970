import { launchdarkly } from 'halyard-flags/launchdarkly';
import { initialize } from 'launchdarkly-js-client-sdk';
import { harness } from './harness';

harness({
  create: (url, key) =>
    initialize('env', key ? { kind: 'user', key } : { kind: 'user', anonymous: true }, {
      baseUrl: url,
      streamUrl: url,
      eventsUrl: url,
      diagnosticOptOut: true,
      fetchGoals: false,
      sendEventsOnlyForVariation: true,
    }),
  backend: launchdarkly,
  identify: (sdk, key) => sdk.identify({ kind: 'user', key }),
  logOut: (sdk) => sdk.identify({ kind: 'user', anonymous: true }),
  flush: (sdk) => sdk.flush(),
});
