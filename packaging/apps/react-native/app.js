// What React Native installs as it starts, from its own packages. Its XMLHttpRequest is native, so `run.cjs` gives one.
import { AbortController } from 'abort-controller/dist/abort-controller';
import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';
import { FlagProvider } from 'halyard-flags/react';
import { unleash } from 'halyard-flags/unleash';
import { URLSearchParams } from 'react-native/Libraries/Blob/URLSearchParams';
import 'react-native/Libraries/Core/setUpGlobals';
import 'whatwg-fetch';

Object.assign(globalThis, { AbortController, URLSearchParams, navigator: { product: 'ReactNative' } });

async function read(backend) {
  const client = createClient({ backend, context: { id: 'ann & bob', plan: 'pro' } });
  const seen = [await client.ready(), client.isOn('banner')];
  await client.close();
  return seen;
}

globalThis.main = async (url) => ({
  provider: typeof FlagProvider,
  growthbook: await read(growthbook({ apiHost: url, clientKey: 'key' })),
  unleash: await read(unleash({ url: `${url}/frontend`, clientKey: 'key', appName: 'app', metricsInterval: 0 })),
});
