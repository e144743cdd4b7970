export { createFlagServer } from './createFlagServer';
export { signLink, type SignLinkOptions } from './links/signature';

export type { FlagServer, FlagServerOptions, LinkOptions, RequestFlags, Visit } from './api';
export type { PageFlags } from './page';

// The rest serves the Next.js entry. It is left out of the type declarations.

/** @internal */
export { decodeText, encodeText } from './base64Url';
/** @internal */
export { digest, isSame, signText } from './signing';
