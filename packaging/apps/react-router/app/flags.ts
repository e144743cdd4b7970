import type { PageClientOptions } from 'halyard-flags/browser';
import { growthbook } from 'halyard-flags/growthbook';

const clientKey = import.meta.env.SSR ? 'server' : 'browser';

export const options = {
  backend: growthbook({ apiHost: import.meta.env.VITE_FLAGS, clientKey }),
  stickyBuckets: true,
  setup: (client) =>
    client.on('exposure', ({ experiment, result }) => console.log('exposure', experiment.key, result.hashValue)),
} satisfies PageClientOptions;
