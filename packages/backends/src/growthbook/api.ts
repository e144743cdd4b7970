import { join, type Protocol, required, type StreamOptions } from '../http';

/** Options that `growthbook` and `growthbookRemote` share. */
export interface GrowthBookApiOptions extends StreamOptions {
  /** The address of GrowthBook's API, its proxy or a CDN. There is no default. */
  apiHost?: string;
  /** The SDK connection's key. */
  clientKey?: string;
  /** Where the stream is. Default: `apiHost`. */
  streamingHost?: string;
}

export const POLL_INTERVAL = 30_000;

type Route = { url: string } & Pick<Protocol, 'listen'>;

/** The address of one of GrowthBook's routes, and the stream that its replies may offer. */
export function connectionAt(backend: string, route: string, options: GrowthBookApiOptions): Route {
  const apiHost = required(backend, 'apiHost', options.apiHost);
  const key = encodeURIComponent(required(backend, 'clientKey', options.clientKey));
  return {
    url: join(apiHost, `/api/${route}/${key}`),
    listen({ response }, follow) {
      if (response.headers.get('x-sse-support') !== 'enabled') return;
      follow(join(options.streamingHost || apiHost, `/sub/${key}`), options);
    },
  };
}
