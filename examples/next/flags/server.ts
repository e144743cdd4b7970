import { createFlags } from 'halyard-flags/next';
import { planOf } from '../account/session';
import { backend } from './backend';
import { Provider } from './client';

export const { getFlags, Flags, FeatureFlag, withFlags, precompute } = createFlags({
  backend,
  Provider,
  stickyBuckets: true,
  context: ({ request, anonymousId }) => ({ id: anonymousId, plan: planOf(request.cookies) }),
});

/** The welcome page is built once for each headline. A real app keeps its secret out of the repository. */
export const welcome = precompute({
  keys: ['welcome-headline'],
  paths: ['/welcome'],
  secret: process.env.FLAGS_SECRET ?? 'for this demo alone',
});
