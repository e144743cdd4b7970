import { cookieOverrides } from 'halyard-flags';

export default defineServerFlags((config) => ({
  context: async ({ event, anonymousId }) => ({ id: anonymousId, plan: getCookie(event, 'plan') }),
  consent: (_request, event) => getCookie(event, 'consent') !== 'no',
  links: { secret: config.linkSecret },
  overrides: config.testOverrides ? cookieOverrides : undefined,
}));
