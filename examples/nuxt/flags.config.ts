import { growthbook } from 'halyard-flags/growthbook';

export default defineFlags((config) => ({
  backend: growthbook({ apiHost: config.public.flagsUrl, clientKey: 'dev' }),
}));
