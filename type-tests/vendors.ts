// The real SDKs fit the backends and hooks, where the manual's samples do not show it.
import { Experiment } from '@amplitude/experiment-node-server';
import * as functions from '@firebase/remote-config';
import { featureFlagsIntegration } from '@sentry/core';
import { createClient, firstOf } from 'halyard-flags';
import { firebase } from 'halyard-flags/firebase';
import { autoAttributes, sentryHook } from 'halyard-flags/integrations';
import { posthog } from 'halyard-flags/posthog';
import { amplitudeServer } from 'halyard-flags/server-sdks';

const sdk = functions.getRemoteConfig();

createClient({
  backend: firstOf(firebase(sdk, functions), amplitudeServer(Experiment.initializeLocal('key'))),
  hooks: [sentryHook(featureFlagsIntegration())],
  context: { ...autoAttributes().read(), id: 'u1', plan: 'pro' },
});

// @ts-expect-error -- another vendor's SDK
posthog(sdk);
// @ts-expect-error -- the functions are missing
firebase(sdk);
