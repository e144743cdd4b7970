import type { BackendHost } from 'halyard-flags';
import type { FlagSet } from '../../../rules/src';
import { after, type Scope } from '../../../transport/src';
import type { Cache } from './cache';
import type { Body, Feed, LocalProtocol } from './protocol';

/** The flags to keep loaded: everyone's rules, or one context's results. */
export type Source = Cache & Pick<LocalProtocol, 'parse' | 'isOutdated'>;

/** Publishes one source's flags. Requests and pushes are numbered as they begin, so a slow one never undoes a later. */
export function createOrdering(host: BackendHost, { read, write, parse, isOutdated }: Source, feed: Feed) {
  let text: string | undefined;
  let flags: FlagSet | undefined;
  let begun = 0;
  let applied = 0;

  return {
    /** Publishes the cached flags, unless the server has answered first. */
    async restore() {
      const body = read();
      if (!body) return;
      const parsing = parse(body);
      const parsed = 'then' in parsing ? await parsing : parsing;
      if (!flags && !isOutdated?.(parsed, body, feed)) host.publish((flags = parsed), { cached: true });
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
        host.publish(flags!);
      } catch (error) {
        if (number > applied) throw error;
      }
    },
  };
}
