import { initializeApp } from '@firebase/app';
import * as functions from '@firebase/remote-config';
import { firebase } from 'halyard-flags/firebase';
import { harness } from './harness';

harness({
  create(url) {
    // The host of Firebase's installations cannot be set, so its requests are readdressed.
    const send = fetch;
    Object.assign(globalThis, {
      functions,
      FIREBASE_REMOTE_CONFIG_URL_BASE: url,
      fetch: (address: string | URL, init?: RequestInit) => send(url + new URL(address).pathname, init),
    });
    return functions.getRemoteConfig(initializeApp({ projectId: 'shop', apiKey: 'key', appId: '1:1:web:1' }));
  },
  backend: (sdk) => firebase(sdk, functions),
  identify: (sdk, id) => functions.setCustomSignals(sdk, { id }),
  logOut: (sdk) => functions.setCustomSignals(sdk, { id: null }),
});
