import { Experiment } from '@amplitude/experiment-js-client';
import { amplitude } from 'halyard-flags/amplitude';
import { harness } from './harness';

harness({
  create(url, user_id) {
    const track = ({ flag_key }) => {
      const body = JSON.stringify({ key: flag_key, user: sdk.getUser().user_id });
      void fetch(`${url}/exposure`, { method: 'POST', body });
    };
    const sdk = Experiment.initialize('client-key', {
      serverUrl: url,
      flagsServerUrl: url,
      exposureTrackingProvider: { track },
    });
    if (user_id) sdk.setUser({ user_id });
    return sdk;
  },
  backend: amplitude,
  identify: (sdk, user_id) => sdk.fetch({ user_id }),
  logOut: (sdk) => sdk.fetch({}),
});
