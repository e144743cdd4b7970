import { createClient, type FlagClient } from 'halyard-flags';
import { headers } from 'next/headers';
import { cache } from 'react';
import { currentPlan } from '../account/session';
import { clientOptions } from './options';

// Next.js loads this module once for pages and once for API routes, and again after each edit in development.
const processWide = globalThis as { flagClient?: FlagClient };

/** The flags of the current request's user. */
export const getFlags = cache(async () => {
  const request = await headers();
  const client = (processWide.flagClient ??= createClient(clientOptions));
  const flags = client.forContext(
    { id: request.get('x-anonymous-id'), plan: await currentPlan() },
    { url: request.get('x-url') ?? undefined, cookies: request.get('cookie') },
  );
  await flags.ready();
  return flags;
});
