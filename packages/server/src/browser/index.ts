export { acceptLinks } from './acceptLinks';
export { pageClient, providerProps, type PageClientOptions } from './pageClient';

export type { PageFlags } from '../page';
