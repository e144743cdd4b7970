import { growthbook } from 'halyard-flags/growthbook';

export default defineFlags((config) => ({
  backend: growthbook({ apiHost: config.public.apiHost, clientKey: import.meta.server ? 'server' : 'browser' }),
  stickyBuckets: true,
  setup(client) {
    client.on('exposure', ({ experiment, result }) => console.info(`exposure ${experiment.key} ${result.value}`));
  },
}));
