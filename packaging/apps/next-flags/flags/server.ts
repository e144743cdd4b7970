import { cookieOverrides } from 'halyard-flags';
import { createFlags } from 'halyard-flags/next';
import { backend } from './backend';
import { Provider } from './client';

const secret = 'a secret for this test app alone';

export const { getFlags, Flags, FeatureFlag, withFlags, precompute } = createFlags({
  backend,
  Provider,
  name: 'site',
  context: ({ request, anonymousId }) => ({
    id: request.cookies.get('user')?.value ?? anonymousId,
    url: request.nextUrl.search === '?a=1' ? request.url : undefined,
  }),
  consent: (request) => request.cookies.get('consent')?.value !== 'no',
  stickyBuckets: true,
  overrides: cookieOverrides,
  links: { secret },
  timeout: 8000,
  setup: (client) =>
    client.on('exposure', ({ experiment, result }) => console.log(`exposure: ${experiment.key} ${result.hashValue}`)),
});

export const landing = precompute({ keys: ['hero', 'button', 'story'], paths: ['/landing'], secret });
export const offer = precompute({ keys: ['button'], paths: ['/offer'], base: '/offers', secret });
