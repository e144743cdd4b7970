import { nameOf, personalize, type ResponseHeaders } from './respond';

const pairOf = (header: string) => header.split(';', 1)[0]!;

/** One request's cookies, and those that its response will set. */
export function createRequestCookies(request: Request) {
  const sent = request.headers.get('cookie') ?? '';
  const written = new Map<string, string>();
  let response: ResponseHeaders | undefined;
  let send: ((headers: string[]) => void) | undefined;

  return {
    url: request.url,
    cookies: sent,
    setCookie(header: string) {
      written.set(nameOf(header), header);
      if (response) personalize(response, [header]);
      send?.([header]);
    },
    setCookies: () => [...written.values()],

    /** Puts the cookies into these headers, now and whenever one is written. */
    writeTo(headers: ResponseHeaders) {
      response = headers;
      personalize(headers, [...written.values()]);
    },

    /** Hands the cookies to the first function that is given, now and whenever one is written. */
    sendTo(receiver: (headers: string[]) => void) {
      if (send) return;
      send = receiver;
      if (written.size) send([...written.values()]);
    },

    /** The `Cookie` header of the visitor's next request. */
    next() {
      const kept = sent.split(';').filter((pair) => pair.trim() && !written.has(nameOf(pair)));
      const added = [...written.values()].map(pairOf).filter((pair) => pair !== `${nameOf(pair)}=`);
      return [...kept, ...added].map((pair) => pair.trim()).join('; ');
    },
  };
}

export type RequestCookies = ReturnType<typeof createRequestCookies>;
