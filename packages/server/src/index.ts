export { createFlagServer } from './createFlagServer';
export { fromNode, type NodeRequest, type NodeResponse } from './fromNode';
export { isShareable, type ResponseHeaders } from './respond';
export { signLink, type SignLinkOptions } from './links/signature';

export type { ExchangeOptions, FlagServer, FlagServerOptions, LinkOptions, RequestFlags, Visit } from './api';
export type { PageFlags } from './page';

// The rest serves this package's own adapters. It is left out of the type declarations.

/** @internal */
export { decodeText, encodeText } from './base64Url';
/** @internal */
export { everywhere } from './everywhere';
/** @internal */
export { NEEDS_KEYS } from './keys';
/** @internal */
export { VISITOR_HEADER } from './page';
/** @internal */
export { digest, isSame, signText } from './signing';
