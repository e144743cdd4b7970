export { createFlagServer } from './createFlagServer';
export { signLink, type SignLinkOptions } from './links/signature';

export type { FlagServer, FlagServerOptions, LinkOptions, RequestFlags, Visit } from './api';
export type { PageFlags } from './page';
