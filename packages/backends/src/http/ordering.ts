import type { FlagSet } from '../../../rules/src';
import { after, type Reply, type ResolvedHeaders, type Scope } from '../../../transport/src';
import type { Cache } from './cache';
import type { Body, Feed, IsOutdated, LocalProtocol, Reason, Send } from './protocol';

/** The flags to keep loaded, as the server gives them for one set of headers: its rules, or one context's results. */
export interface Source extends Cache, Pick<LocalProtocol, 'parse'> {
  isOutdated?: IsOutdated | undefined;
  /** Asks the server. */
  fetch(send: Send, reason: Reason): Promise<Reply>;
}

/** Hands over flags. Those from the cache come with the time at which they were stored. */
type Publish = (flags: FlagSet, storedAt?: number) => void;

export type Ordering = ReturnType<typeof createOrdering>;

/** Publishes one source's flags. Requests and pushes are numbered as they begin, so a slow one never undoes a later. */
export function createOrdering(headers: ResolvedHeaders, source: Source, feed: Feed, publish: Publish) {
  const { read, write, parse, isOutdated, fetch } = source;
  let text: string | undefined;
  let flags: FlagSet | undefined;
  let begun = 0;
  let applied = 0;

  return {
    headers,
    fetch,

    /** Publishes the cached flags, unless the server has answered first. */
    async restore() {
      const body = read();
      if (!body) return;
      const parsing = parse(body);
      const parsed = 'then' in parsing ? await parsing : parsing;
      if (!flags && !isOutdated?.(parsed, body, feed)) publish((flags = parsed), body.time);
    },

    /** Gets a body and publishes it, unless the scope has ended by then. One that is overtaken does not even fail. */
    async apply(scope: Scope, getBody: () => Body | Promise<Body>) {
      const number = ++begun;
      try {
        const body = await getBody();
        const parsed = body.text === text ? flags! : await parse(body);
        if (scope.ended || number < applied) return;
        if (!isOutdated?.(parsed, body, feed)) {
          // An update is stored after it has rendered, or when the client stops.
          if (text) after(feed.scope, 0, () => {}).onEnd(() => write(body));
          else write(body);
          text = body.text;
          flags = parsed;
          applied = number;
        }
        publish(flags!);
      } catch (error) {
        if (number > applied) throw error;
      }
    },
  };
}
