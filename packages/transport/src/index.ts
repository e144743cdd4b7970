export { digest } from './digest';
export type { ServerEvent } from './eventParser';
export { awaitHeaders, type HeaderMap, type ResolvedHeaders, resolveHeaders, sameHeaders } from './headers';
export { isHidden, type PageChange, watchPage } from './page';
export { type FetchOptions, type HttpRequest, MAX_BYTES, type Reply, request } from './request';
export { backOff, type Failure, finalError } from './retry';
export { after, createScope, now, type Scope } from './scope';
export { tabLocks } from './share';
export { followStream } from './stream';
