import type { Reply } from '../../../transport/src';
import { join, required, type StreamOptions } from '../http';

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

/** The address of one of GrowthBook's routes, and the stream that its replies may offer. */
export function connectionAt(backend: string, route: string, options: GrowthBookApiOptions) {
  const apiHost = required(backend, 'apiHost', options.apiHost);
  const key = encodeURIComponent(required(backend, 'clientKey', options.clientKey));
  const stream = { url: join(options.streamingHost || apiHost, `/sub/${key}`) };
  return {
    url: join(apiHost, `/api/${route}/${key}`),
    streams: ({ response }: Reply) => (response.headers.get('x-sse-support') === 'enabled' ? [stream] : []),
  };
}
