import { createClient } from '@launchdarkly/js-client-sdk';
import { launchdarkly } from 'halyard-flags/launchdarkly';
import { harness } from './harness';

harness({
  create: (url, key) =>
    createClient('env', key ? { kind: 'user', key } : { kind: 'user', anonymous: true }, {
      baseUri: url,
      streamUri: url,
      eventsUri: url,
      diagnosticOptOut: true,
      fetchGoals: false,
    }),
  backend: launchdarkly,
  identify: (sdk, key) => sdk.identify({ kind: 'user', key }),
  logOut: (sdk) => sdk.identify({ kind: 'user', anonymous: true }),
  flush: (sdk) => sdk.flush(),
});
