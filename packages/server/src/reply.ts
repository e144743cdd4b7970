import { nameOf, personalize, slotOf, type ResponseHeaders } from './respond';

/** What one request's response must carry: its cookies, and whether it is private. */
export function createReply() {
  const written = new Map<string, string>();
  const targets = new Set<ResponseHeaders>();
  let isPrivate = false;
  let noStore = false;

  const setCookies = () => [...written.values()];

  function applyTo(headers: ResponseHeaders) {
    if (isPrivate && !headers.sent) personalize(headers, setCookies(), noStore);
  }

  function makePrivate() {
    isPrivate = true;
    targets.forEach(applyTo);
  }

  return {
    setCookies,
    applyTo,
    makePrivate,
    isPrivate: () => isPrivate,

    /** Keeps the response out of the browser's cache too, which Back would show again. */
    forbidStoring() {
      noStore = true;
      makePrivate();
    },

    setCookie(header: string) {
      // The order matters where a host's cookie is deleted in favour of its domain's.
      written.delete(slotOf(header));
      written.set(slotOf(header), header);
      makePrivate();
    },

    /** Keeps these headers up to date, now and after each change. */
    writeTo(headers: ResponseHeaders) {
      if (!targets.has(headers)) headers.beforeSend?.(() => applyTo(headers));
      targets.add(headers);
      applyTo(headers);
    },

    /** The `Cookie` header that the visitor sends next, after having sent this one. */
    nextCookies(sent: string) {
      const pairs = new Map(setCookies().map((header) => [nameOf(header), header.split(';', 1)[0]!]));
      const kept = sent.split(';').filter((pair) => pair.trim() && !pairs.has(nameOf(pair)));
      const added = [...pairs].filter(([name, pair]) => pair !== `${name}=`).map(([, pair]) => pair);
      return [...kept, ...added].map((pair) => pair.trim()).join('; ');
    },
  };
}
