import type { Context, FlagReader, RequestOptions } from 'halyard-flags';
import type { FlagServerOptions } from './api';
import { nodeEnv } from './environment';
import { everywhere } from './everywhere';
import type { Link } from './links/token';
import { openClient, type OpenClient } from './openClient';
import { createPrerenderer } from './prerender';
import { createRequestTable } from './requestTable';

interface LinkedRequest extends RequestOptions {
  link?: Link | undefined;
}

export type Host = ReturnType<typeof createHost>;

/** All that must exist once in a process, however often the module that defines the server is loaded. */
function createHost(options: FlagServerOptions) {
  const waits = new Set<Promise<unknown>>();
  const mayBeReloaded = nodeEnv() === 'development' && !options.name;
  let opened: OpenClient | undefined;

  function overrides(request: LinkedRequest) {
    const own = typeof options.overrides === 'function' ? options.overrides(request) : undefined;
    return request.link ? { ...request.link.overrides, ...(own as object) } : own;
  }

  function open() {
    opened ??= openClient(options, { overrides, context: {}, servesRequestsOnly: true });
    opened.resume();
    if (mayBeReloaded) unnamedHosts().add(host);
    return opened.client;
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

    /** Releases the network until the next request, which a definition that a hot reload has replaced never gets. */
    async pause() {
      unnamedHosts().delete(host);
      await Promise.all(waits);
      if (!unnamedHosts().has(host)) await opened?.pause();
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

const unnamedHosts = () => everywhere('unnamedServers', () => new Set<{ pause(): Promise<void> }>());

/**
 * Finds a definition's host. Definitions with one name share it: in production they are copies of one module, so the
 * first stays; elsewhere the newest may have been edited, so it takes over.
 *
 * Without a name, nothing says that two definitions are the same, so each keeps its own options. In development a new
 * one pauses the others, and one that is still in use goes on with its next request.
 */
export function hostFor(options: FlagServerOptions): () => Host {
  const { name } = options;
  if (!name) {
    for (const earlier of [...unnamedHosts()]) void earlier.pause();
    const host = createHost(options);
    return () => host;
  }
  const named = everywhere('servers', () => new Map<string, Host>());
  const earlier = named.get(name);
  if (!earlier || nodeEnv() !== 'production') {
    void earlier?.close();
    named.set(name, createHost(options));
  }
  return () => named.get(name)!;
}
