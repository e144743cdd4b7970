import { createClient } from 'halyard-flags';
import { flagd } from 'halyard-flags/flagd';

/** A flag that always has this value. */
export const constant = (value: unknown) => ({ state: 'ENABLED', variants: { only: value }, defaultVariant: 'only' });

/** A flag whose value is the name of the variant that its rule selects. */
export const targeted = (targeting: unknown, names = ['true', 'false']) => ({
  state: 'ENABLED',
  variants: Object.fromEntries([...names, 'default'].map((name) => [name, name])),
  defaultVariant: 'default',
  targeting,
});

/** A stopped client that has loaded this definition file. */
export async function clientFor(file: unknown, context = {}) {
  const fetch = async () => new Response(JSON.stringify(file));
  const client = createClient({ backend: flagd({ url: 'flags.json', fetch }), context, timeout: Infinity });
  await client.ready();
  client.stop();
  return client;
}
