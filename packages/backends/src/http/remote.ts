import type { BackendHost, Connection } from 'halyard-flags';
import { type Evaluation, type FlagSet, isRecord } from '../../../rules/src';
import { createScope, digest, type HttpRequest, type Reply } from '../../../transport/src';
import { type Cache, cacheAt } from './cache';
import { explain } from './explain';
import { createLoader } from './loader';
import type { Attributes, Body, RemoteProtocol, StreamOptions } from './protocol';
import { withinLimits } from './withinLimits';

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
  let current: Attributes;
  const publish: BackendHost['publish'] = (flags, about) => host.publish(flags, { ...about, context: current });
  const loader = createLoader({ ...host, publish }, options, protocol);
  /** Holds the requests of `forContext` readers, which a client also serves while stopped. */
  const readers = createScope();

  function cacheFor(context: Attributes): Cache {
    const open = () => cacheAt(host, digest(canonical([url, protocol.scope, options.headers, context])));
    return {
      read: () => open().read(),
      write({ text }) {
        try {
          if (host.storage()) open().write({ text: protocol.redact?.(text) ?? text });
        } catch {
          // Flags nested too deeply to be written out go uncached.
        }
      },
    };
  }

  function setContext(context: Attributes) {
    let last: Reply | undefined;
    let lastValid: Reply | undefined;
    function parse({ text }: Body) {
      const flags = protocol.parse(text, context);
      // The tag of a bad reply is never sent, or the server would go on confirming it.
      if (text === last?.text) lastValid = last;
      return flags;
    }
    current = context;
    loader.use({ ...cacheFor(context), parse }, async (send, reason) => {
      const request = protocol.request(context, { reason });
      const known = reason === 'awake' ? undefined : lastValid;
      const reply = await (protocol.revalidate?.(send, request, known) ?? send(request));
      if (reply.text === lastValid?.text) lastValid = reply;
      return (last = reply);
    });
  }

  return {
    ...loader.connection,
    close: readers.end,
    setContext,
    async load(context, request) {
      try {
        const reply = await loader.send(readers, protocol.request(context, { url: request.url }));
        return protocol.parse(reply.text, context);
      } catch (error) {
        throw explain(url, error);
      }
    },
  };
}
