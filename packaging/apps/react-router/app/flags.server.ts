import { cookieOverrides } from 'halyard-flags';
import { createFlagServer } from 'halyard-flags/server';
import { options } from './flags';

export const server = createFlagServer({
  ...options,
  overrides: cookieOverrides,
  links: { secret: process.env.HALYARD_LINK_SECRET },
});
