import { isRecord } from '../../../rules/src';
import { follow, join, type Listen, type ReadEvent, type Stream, type StreamOptions } from '../http';

const INACTIVITY_DELAY_SEC = 120;

/** The origin of an absolute address; for a relative one nothing, which is the page's own. */
const originOf = (url: string) => /^(?:https?:)?\/\/[^/?#]*/i.exec(url)?.[0].toLowerCase() ?? '';

/** The addresses of the event streams that a valid bulk reply lists, each with its inactivity delay in milliseconds. */
function streamsOf(text: string, baseUrl: string) {
  const { eventStreams } = JSON.parse(text) as { eventStreams?: unknown };
  const delays = new Map<string, number>();
  for (const entry of Array.isArray(eventStreams) ? eventStreams.filter(isRecord) : []) {
    const { type, endpoint, inactivityDelaySec } = entry;
    let { url } = entry;
    if (isRecord(endpoint) && typeof endpoint.requestUri === 'string') {
      const origin = typeof endpoint.origin === 'string' ? endpoint.origin : '';
      url ??= join(origin, endpoint.requestUri.replace(/^\/*/, '/'));
    }
    if (type !== 'sse' || typeof url !== 'string') continue;
    const seconds = typeof inactivityDelaySec === 'number' ? Math.max(inactivityDelaySec, 1) : INACTIVITY_DELAY_SEC;
    delays.set(originOf(url) ? url : originOf(baseUrl) + url.replace(/^\/*/, '/'), seconds * 1000);
  }
  return delays;
}

/** Several streams as one, which is live while all are. Ending it spares those that work. */
const together = (streams: Stream[]): Stream => ({
  ended: false,
  end: () => streams.forEach((stream) => stream.live || stream.end()),
  get live() {
    if (streams.some(({ live }) => live === false)) return false;
    return (streams.length && streams.every(({ live }) => live)) || undefined;
  },
});

/** Keeps one client's streams matched to the newest reply's list. */
export function createListener(baseUrl: string, options: StreamOptions, read: ReadEvent) {
  let followed = new Map<string, Stream>();
  let outdated = false;

  const listen: Listen = ({ text }, last, feed, reason) => {
    // Were a catch-up to change streams, a server that signs each address anew would cause an endless round.
    if (reason === 'catch-up' && !outdated) return last;
    outdated = false;
    const earlier = followed;
    const listed = streamsOf(text, baseUrl);
    for (const [url, stream] of earlier) if (!listed.has(url)) stream.end();
    followed = new Map();
    for (const [url, delay] of listed) {
      // The app's headers are credentials for its own service; a stream elsewhere has its own in the address.
      const headers = originOf(url) === originOf(baseUrl) ? options.headers : undefined;
      const own = { ...options, headers, restAfter: options.restAfter ?? delay };
      const stream = earlier.get(url);
      followed.set(url, stream && !stream.ended ? stream : follow(feed, url, own, read));
    }
    return together([...followed.values()]);
  };

  /** The streams may be another user's, so the next reply decides, whatever has prompted it. */
  const outdate = () => (outdated = true);

  return { listen, outdate };
}
