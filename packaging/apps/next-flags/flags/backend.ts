import { growthbook } from 'halyard-flags/growthbook';

export const backend = growthbook({ apiHost: process.env.NEXT_PUBLIC_FLAGS_URL, clientKey: 'sdk-test' });
