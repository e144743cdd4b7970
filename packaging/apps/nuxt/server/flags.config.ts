import { cookieOverrides } from 'halyard-flags';

export default defineServerFlags((config) => ({
  context: async ({ event, anonymousId }) => ({ id: anonymousId, plan: getCookie(event, 'plan') }),
  links: { secret: config.linkSecret },
  overrides: config.testOverrides ? cookieOverrides : undefined,
}));
