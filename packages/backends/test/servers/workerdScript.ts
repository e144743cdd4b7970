// A Worker that keeps one flag server for each set-up that the address names.
import { firstOf, lazyBackend, localFlags } from 'halyard-flags';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { createFlagServer, type FlagServer } from 'halyard-flags/server';

const backends = {
  local: growthbook,
  remote: growthbookRemote,
  combined: (options) => firstOf(growthbook(options), localFlags({})),
  lazy: (options) => lazyBackend(async () => growthbook(options)),
};

const servers = new Map<string, FlagServer>();

// A request's `skip` moves the clock on, so that no test waits for half a minute.
let skipped = 0;
performance.now = () => Date.now() + skipped;

export default {
  fetch(incoming: Request) {
    const { setup, skip } = Object.fromEntries(new URL(incoming.url).searchParams);
    skipped += +skip;
    const { kind, timeout, ...options } = JSON.parse(setup);
    const logger = { debug() {}, error() {} };
    if (!servers.has(setup))
      servers.set(setup, createFlagServer({ backend: backends[kind](options), timeout, logger }));
    const server = servers.get(setup)!;
    return server.handle(incoming, async (request) => {
      const flags = await server.forRequest(request);
      // Only a request that is still in its own context can read its body.
      return Response.json([flags.status, ...flags.keys(), await request.text()].filter(Boolean).join(' '));
    });
  },
};
