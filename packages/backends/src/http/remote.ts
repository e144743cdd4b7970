import type { BackendHost, Connection, RequestOptions } from 'halyard-flags';
import { equal, type Evaluation, type FlagSet, isRecord } from '../../../rules/src';
import {
  createScope,
  digest,
  type Failure,
  type HttpRequest,
  type Reply,
  type ResolvedHeaders,
} from '../../../transport/src';
import { cacheAt } from './cache';
import { explain } from './explain';
import { createLoader } from './loader';
import type { Source } from './ordering';
import type { Attributes, Body, RemoteProtocol, StreamOptions } from './protocol';
import { createRecentReplies } from './recentReplies';
import { withinLimits } from './withinLimits';

type Ask = () => Promise<FlagSet>;

/** Flags that a server has evaluated. */
export function evaluatedFlags(entries: Iterable<readonly [string, Evaluation]>): FlagSet {
  const results = new Map(entries);
  return {
    keys: () => [...results.keys()],
    evaluate: (key) => withinLimits(results.get(key)),
  };
}

export const postJson = (url: string, body: unknown): HttpRequest => ({
  url,
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});

/** The user's key, for protocols that want one: the context's `targetingKey`, else its `id`. */
export function targetingKeyOf({ targetingKey, id }: Attributes): string | undefined {
  const key = targetingKey ?? id;
  return typeof key === 'string' || typeof key === 'number' ? String(key) : undefined;
}

/** JSON in which equal values look the same, whatever the order of their keys. */
const canonical = (value: unknown) =>
  JSON.stringify(value, (_, part: unknown) =>
    isRecord(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part,
  );

/** Connects a client to a server that evaluates flags for each context. Results are cached per context. */
export function connectRemote(host: BackendHost, options: StreamOptions, protocol: RemoteProtocol): Connection {
  const { url } = protocol;
  const loader = createLoader(host, options, protocol);
  /** Holds the requests of `forContext` readers, which a client also serves while stopped. */
  const readers = createScope();
  const recent = options.staleTime ? createRecentReplies(options.staleTime) : undefined;
  let current: Attributes | undefined;

  /** A reply as it may be stored. Flags nested too deeply to be written out go uncached. */
  function storable({ text }: Body) {
    try {
      return { text: protocol.redact?.(text) ?? text };
    } catch {
      return undefined;
    }
  }

  /** The results for one context and one set of headers, which alone may use their cache entry and their `ETag`. */
  function open(context: Attributes, headers: ResolvedHeaders): Source {
    const cache = () => cacheAt(host, digest(canonical([url, protocol.scope, headers, context])), options);
    let last: Reply | undefined;
    let lastValid: Reply | undefined;
    return {
      read: () => host.storage() && cache().read(),
      write: (body) => host.storage() && cache().write(storable(body!)),
      parse({ text }) {
        const flags = protocol.parse(text, context);
        // The tag of a bad reply is never sent, or the server would go on confirming it.
        if (text === last?.text) lastValid = last;
        return flags;
      },
      async fetch(send, reason) {
        const request = protocol.request(context, { reason });
        const known = reason === 'awake' ? undefined : lastValid;
        const reply = await (protocol.revalidate?.(send, request, known) ?? send(request));
        if (reply.text === lastValid?.text) lastValid = reply;
        return (last = reply);
      },
    };
  }

  async function load(context: Attributes, { url: page }: RequestOptions, breaker = (ask: Ask) => ask()) {
    try {
      const request = protocol.request(context, { url: page });
      const headers = await loader.sender.headers(readers);
      // The whole request is the key: with a hash, one visitor could be given another's results.
      const key = recent ? JSON.stringify([request.url, request.body, headers]) : '';
      const kept = recent?.get(key);
      if (kept) return { ...protocol.parse(kept, context), isReused: true };
      return await breaker(async () => {
        const { text } = await loader.sender.send(readers, request, headers);
        const flags = protocol.parse(text, context);
        recent?.set(key, text);
        return flags;
      });
    } catch (error) {
      throw Object.assign(explain(url, error), { final: (error as Failure | undefined)?.final });
    }
  }

  return {
    ...loader.connection,
    close: readers.end,
    refresh() {
      recent?.clear();
      return loader.connection.refresh();
    },
    setContext(context) {
      // An equal context comes again only for a reset: the person may be another, whom a cookie names.
      const mustAsk = !!options.staleTime && equal(context, current);
      current = context;
      loader.use({ context, mustAsk, open: (headers) => open(context, headers) });
    },
    load,
    loadThrough: recent && load,
  };
}
