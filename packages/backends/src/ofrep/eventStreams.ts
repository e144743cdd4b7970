import { isRecord } from '../../../rules/src';
import { after, type FetchOptions, isHidden, type Scope, type ServerEvent, watchPage } from '../../../transport/src';
import { join, type Protocol } from '../http';

const INACTIVITY_DELAY_SEC = 120;

/** The origin of an absolute address; for a relative one nothing, which is the page's own. */
const originOf = (url: string) => /^(?:https?:)?\/\/[^/?#]*/i.exec(url)?.[0].toLowerCase() ?? '';

/** The event streams that a valid bulk reply lists. Unknown kinds are skipped. */
function streamsOf(text: string, baseUrl: string) {
  const { eventStreams } = JSON.parse(text) as { eventStreams?: unknown };
  if (!Array.isArray(eventStreams)) return [];
  return eventStreams.filter(isRecord).flatMap(({ type, url, endpoint, inactivityDelaySec }) => {
    if (isRecord(endpoint) && typeof endpoint.requestUri === 'string') {
      const origin = typeof endpoint.origin === 'string' ? endpoint.origin : '';
      url ??= join(origin, endpoint.requestUri.replace(/^\/*/, '/'));
    }
    if (type !== 'sse' || typeof url !== 'string') return [];
    const address = originOf(url) ? url : originOf(baseUrl) + url.replace(/^\/*/, '/');
    const seconds = typeof inactivityDelaySec === 'number' ? Math.max(inactivityDelaySec, 1) : INACTIVITY_DELAY_SEC;
    return { url: address, inactivityDelay: seconds * 1000, foreign: originOf(address) !== originOf(baseUrl) };
  });
}

/** Calls back once the page has been hidden for `delay` milliseconds on end. */
function whenInactive(scope: Scope, delay: number, callback: () => void) {
  let timer: Scope | undefined;
  function check() {
    timer?.end();
    if (isHidden()) timer = after(scope, delay, callback);
  }
  watchPage(scope, check);
  check();
}

/** Keeps one client's streams matched to the newest reply's list, and leaves them while the page is inactive. */
export function createListener(baseUrl: string, options: FetchOptions): Protocol['listen'] {
  let followed: Scope[] = [];
  let inactive = false;
  return ({ text }, follow, reason) => {
    inactive &&= isHidden();
    // Were a catch-up to change streams, a server that signs each address anew would cause an endless round.
    if (inactive || reason === 'catch-up') return;
    const earlier = followed;
    followed = streamsOf(text, baseUrl).map(({ url, inactivityDelay, foreign }) => {
      // The app's headers are credentials for its own service; a stream elsewhere has its own in the address.
      const scope = follow(url, foreign ? { fetch: options.fetch } : options);
      if (!earlier.includes(scope)) {
        whenInactive(scope, inactivityDelay, () => {
          inactive = true;
          scope.end();
        });
      }
      return scope;
    });
    for (const scope of earlier) if (!followed.includes(scope)) scope.end();
  };
}

/** For an event that asks for a new evaluation, the query that names its version, which may be empty. */
export function refetchQuery({ type, data }: ServerEvent): string | undefined {
  try {
    const message: unknown = JSON.parse(data);
    if (type !== 'message' || !isRecord(message) || message.type !== 'refetchEvaluation') return;
    return Object.entries({ flagConfigEtag: message.etag, flagConfigLastModified: message.lastModified })
      .filter(([, value]) => typeof value === 'string' || typeof value === 'number')
      .map(([name, value], index) => `${index ? '&' : '?'}${name}=${encodeURIComponent(value as string)}`)
      .join('');
  } catch {
    // A heartbeat, or a kind of message that we do not know.
  }
}
