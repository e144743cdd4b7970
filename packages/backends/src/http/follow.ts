import {
  after,
  createScope,
  followStream,
  type PageChange,
  type Scope,
  tabLocks,
  watchPage,
} from '../../../transport/src';
import { REST_AFTER, STREAM_TIMEOUT } from './options';
import type { Feed, ReadEvent, Stream, StreamOptions } from './protocol';

/** A change between the first reply and joining the stream is in neither, so one more request follows this late. */
const FIRST_CATCH_UP = 2000;

/**
 * Follows one stream: passes on its events, and has the loader catch up on its gaps. The stream ends where the page
 * cannot use it, or where it may be dead or in a long back-off; the next reply offers it again.
 */
export function follow(feed: Feed, url: string, options: StreamOptions, read: ReadEvent): Stream {
  const { streamTimeout = STREAM_TIMEOUT, restAfter = REST_AFTER } = options;
  const stream: Scope & Stream = createScope(feed.scope);
  stream.onEnd(() => (stream.live = undefined));
  const firstCatchUp = after(stream, FIRST_CATCH_UP, () => feed.load('catch-up'));
  function adapt(change: PageChange) {
    if (change === 'idle') feed.rest();
    const stays = change === 'hidden' ? tabLocks() : change === 'awake' && stream.live !== false;
    if (!stays) stream.end();
  }
  watchPage(stream, adapt, restAfter);
  followStream(stream, url, options, streamTimeout, (message, headers) => {
    const wasLive = stream.live;
    stream.live = message !== false;
    // A broken stream is no outage; the request tells whether there is one, and polling goes on from there.
    if (message === false) return wasLive && feed.load('poll');
    if (message === true) return (wasLive || firstCatchUp.ended) && feed.load('catch-up');
    feed.hear(headers);
    for (const event of message) {
      const meaning = read(event);
      if (!meaning) continue;
      firstCatchUp.end();
      if (meaning === true) feed.load('event');
      else feed.push(meaning).catch(() => feed.load('event'));
    }
  });
  return stream;
}
