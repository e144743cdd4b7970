import type { Context, FlagReader, RequestOptions } from 'halyard-flags';
import type { FlagServerOptions } from './api';
import { nodeEnv } from './environment';
import { everywhere } from './everywhere';
import type { Link } from './links/token';
import { openClient, type OpenClient } from './openClient';
import { createPrerenderer } from './prerender';
import { createRequestTable } from './requestTable';

interface LinkedRequest extends RequestOptions {
  link?: Link;
}

export type Host = ReturnType<typeof createHost>;

/** All that must exist once in a process, however often the module that defines the server is loaded. */
function createHost(options: FlagServerOptions) {
  const waits = new Set<Promise<unknown>>();
  let opened: OpenClient | undefined;

  function overrides(request: LinkedRequest) {
    const own = typeof options.overrides === 'function' ? options.overrides(request) : undefined;
    return request.link ? { ...request.link.overrides, ...(own as object) } : own;
  }

  function open() {
    const { client } = (opened ??= openClient(options, { overrides }));
    if (nodeEnv() === 'development' && !options.name) unnamedHosts().set(host, true);
    return client;
  }

  const host = {
    requests: createRequestTable(),
    prerender: createPrerenderer(options),
    open,

    read(context: Context | PromiseLike<Context>, request: LinkedRequest): FlagReader {
      const client = open();
      client.start();
      const reader = client.forContext(context, request);
      const wait: Promise<unknown> = reader.ready().then(() => waits.delete(wait));
      waits.add(wait);
      return reader;
    },

    async close() {
      const closing = opened;
      opened = undefined;
      unnamedHosts().delete(host);
      await Promise.all(waits);
      await closing?.close();
    },
  };
  return host;
}

const unnamedHosts = () => everywhere<{ close(): Promise<void> }, true>('unnamedServers');

/**
 * Finds a definition's host. Definitions with one name share it: in production they are copies of one module, so the
 * first stays; elsewhere the newest may have been edited, so it takes over.
 *
 * Without a name, nothing says that two definitions are the same, so each keeps its own options. In development a new
 * one closes the clients of the others, and one that is still in use opens its client again.
 */
export function hostFor(options: FlagServerOptions): () => Host {
  const { name } = options;
  if (!name) {
    for (const earlier of [...unnamedHosts().keys()]) void earlier.close();
    const host = createHost(options);
    return () => host;
  }
  const named = everywhere<string, Host>('servers');
  const earlier = named.get(name);
  if (!earlier || nodeEnv() !== 'production') {
    void earlier?.close();
    named.set(name, createHost(options));
  }
  return () => named.get(name)!;
}
