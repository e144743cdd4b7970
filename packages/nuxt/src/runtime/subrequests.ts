// A page's `useFetch` and its server components are requests of their own. What their readers count must reach the
// page's snapshot, or the browser would count it again. And if everybody shares the page, they must be anonymous too.
import { anonymousId, type FlagReader, type Snapshot } from 'halyard-flags';
import type { H3Event } from 'h3';

/** Nuxt hands a page's headers on to those requests. This one's value is random, and never reaches a visitor. */
const PAGE_HEADER = 'x-halyard-page';

const mark = (event: H3Event, token: string) =>
  event.headers.set(PAGE_HEADER, (event.node.req.headers[PAGE_HEADER] = token));

export function createSubrequests() {
  const readersByToken = new Map<string | null | undefined, FlagReader[]>();
  const tokens = new WeakMap<object, string>();
  // Workers give no random values while a module loads.
  let sharedToken: string | undefined;

  return {
    /** Notes the reader of a request, if a page has made that. */
    add: ({ headers }: Request, reader: FlagReader) => void readersByToken.get(headers.get(PAGE_HEADER))?.push(reader),

    /** Follows a page's requests until `end`. Returns a function that adds what they have counted to a snapshot. */
    follow(event: H3Event) {
      const token = anonymousId({ storage: false });
      const readers: FlagReader[] = [];
      readersByToken.set(token, readers);
      tokens.set(event.context, token);
      mark(event, token);
      return (snapshot: Snapshot): Snapshot => {
        const counted = readers.flatMap((reader) => reader.dehydrate([]).counted ?? []);
        return counted.length ? { ...snapshot, counted: [...(snapshot.counted ?? []), ...counted] } : snapshot;
      };
    },

    /** Takes the place of `follow` for a page that everybody shares, whose requests count nothing. */
    share(event: H3Event) {
      mark(event, (sharedToken ??= anonymousId({ storage: false })));
      return (snapshot: Snapshot) => snapshot;
    },

    isOfSharedPage: (event: H3Event) => !!sharedToken && event.node.req.headers[PAGE_HEADER] === sharedToken,

    end: (event: H3Event | undefined) => void (event && readersByToken.delete(tokens.get(event.context))),
  };
}
