import { cookieStore } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';

/** What the server's and the browser's clients have in common. */
export const clientOptions = {
  backend: growthbook({
    apiHost: process.env.NEXT_PUBLIC_FLAGS_URL ?? 'http://127.0.0.1:4800',
    clientKey: 'dashboard',
  }),
  // In cookies, the server sees the assignments that the browser has stored.
  stickyBuckets: cookieStore(),
};
