import { lazyBackend } from 'halyard-flags';

export default defineFlags((config) => ({
  // The page hydrates from the server's results, so the rules' code can come afterwards.
  backend: lazyBackend(async () => {
    const { growthbook } = await import('halyard-flags/growthbook');
    return growthbook({ apiHost: config.public.flagsUrl, clientKey: 'dev' });
  }),
  stickyBuckets: true,
}));
