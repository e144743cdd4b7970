import { createClient, localFlags } from 'halyard-flags';
import { faultyServer } from '../../test-support/faultyServer';

const experiment = (key: string, variations: unknown[]) => ({
  defaultValue: variations[0],
  rules: [{ key, variations, hashVersion: 2 }],
});

/** Too long for a path, so that a code holds its digest. */
export const STORY = 'Once upon a time. '.repeat(20).trim();

export const FLAGS = {
  button: experiment('button', ['red', 'green']),
  hero: experiment('hero', ['a', 'b']),
  beta: experiment('beta', [false, true]),
  notice: { defaultValue: 'Open' },
  story: { defaultValue: STORY },
};

/** An id that the flags put into these variations. */
function visitor<T extends object>(values: T) {
  const client = createClient({ backend: localFlags(FLAGS) });
  for (let number = 0; ; number++) {
    const id = `visitor-${number}`;
    const flags = client.forContext({ id });
    if (Object.entries(values).every(([key, value]) => flags.peek(key).value === value)) return { id, ...values };
  }
}

export const ann = visitor({ button: 'red', hero: 'a', beta: false });
export const bob = visitor({ button: 'green', hero: 'b', beta: true });

/** A GrowthBook server with a stream. */
export async function flagService() {
  let features: object = FLAGS;
  const server = await faultyServer(() => ({ headers: { 'x-sse-support': 'enabled' }, body: { features } }));
  return Object.assign(server, {
    publish(changes = {}) {
      features = { ...FLAGS, ...changes };
      server.write(`event: features\ndata: ${JSON.stringify({ features })}\n\n`);
    },
    /** The open streams of servers, which send no `Origin`, and of browsers. */
    openStreams(from: 'server' | 'browser') {
      const open = server.streamRequests.filter(({ closed }) => !closed);
      return open.filter(({ headers }) => !!headers.origin === (from === 'browser')).length;
    },
  });
}
