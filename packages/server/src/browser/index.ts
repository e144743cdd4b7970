export { acceptLinks } from './acceptLinks';
export { fetchVisitor, type FetchVisitorOptions } from './fetchVisitor';
export { pageClient, providerProps } from './pageClient';

export type { PageFlags } from '../page';
export type { PageClientOptions } from './openPage';

// The rest serves this package's own adapters. It is left out of the type declarations.

/** @internal */
export { checkKeys } from './checkKeys';
/** @internal */
export { applyPage, pageVisitor } from './pageClient';
