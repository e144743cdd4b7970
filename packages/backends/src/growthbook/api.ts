import { follow, join, type Protocol, type ReadEvent, required, type StreamOptions } from '../http';

/** Options that `growthbook` and `growthbookRemote` share. */
export interface GrowthBookApiOptions extends StreamOptions {
  /** The address of GrowthBook's API, its proxy or a CDN. There is no default. */
  apiHost?: string | undefined;
  /** The SDK connection's key. */
  clientKey?: string | undefined;
  /** Where the stream is. Default: `apiHost`. */
  streamingHost?: string | undefined;
}

/** What GrowthBook's servers and a static payload file have in common. */
export const protocolAt = (url: string): Protocol => ({
  name: 'growthbook',
  url,
  pollInterval: 30_000,
  // The API's 400 when its database fails. The proxy's errors that begin with the same words are permanent.
  passing: '"Failed to get features"',
});

/** One of GrowthBook's routes, and the stream that its replies may offer. */
export function routeOf(backend: string, route: string, options: GrowthBookApiOptions, read: ReadEvent): Protocol {
  const apiHost = required(backend, 'apiHost', options.apiHost);
  const key = encodeURIComponent(required(backend, 'clientKey', options.clientKey));
  return {
    ...protocolAt(join(apiHost, `/api/${route}/${key}`)),
    listen: ({ response }, last, feed) =>
      (!last || last.ended) && response.headers.get('x-sse-support') === 'enabled'
        ? follow(feed, join(options.streamingHost || apiHost, `/sub/${key}`), options, read)
        : last,
  };
}
