import { growthbook } from 'halyard-flags/growthbook';

export const backend = growthbook({
  apiHost: process.env.NEXT_PUBLIC_FLAGS_URL ?? 'http://127.0.0.1:4800',
  clientKey: 'dashboard',
});
