import { isRecord } from '../../../rules/src';
import type { ServerEvent, Stream } from '../../../transport/src';
import { join } from '../http';

const INACTIVITY_DELAY_SEC = 120;

/** The origin of an absolute address; for a relative one nothing, which is the page's own. */
const originOf = (url: string) => /^(?:https?:)?\/\/[^/?#]*/i.exec(url)?.[0].toLowerCase() ?? '';

/** The event streams that a valid bulk reply lists. Unknown kinds are skipped. */
export function streamsOf(text: string, baseUrl: string): Stream[] {
  const { eventStreams } = JSON.parse(text) as { eventStreams?: unknown };
  if (!Array.isArray(eventStreams)) return [];
  return eventStreams.filter(isRecord).flatMap(({ type, url, endpoint, inactivityDelaySec }) => {
    if (isRecord(endpoint) && typeof endpoint.requestUri === 'string') {
      const origin = typeof endpoint.origin === 'string' ? endpoint.origin : originOf(baseUrl);
      url ??= join(origin, endpoint.requestUri.replace(/^\/*/, '/'));
    }
    if (type !== 'sse' || typeof url !== 'string') return [];
    const seconds = typeof inactivityDelaySec === 'number' ? Math.max(inactivityDelaySec, 1) : INACTIVITY_DELAY_SEC;
    // The app's headers are credentials for its own service; a stream elsewhere has its own in the address.
    const foreign = ![originOf(baseUrl), ''].includes(originOf(url));
    return { url, hiddenDelay: seconds * 1000, options: foreign ? { headers: undefined } : {} };
  });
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
