export type { SsrFlagsOptions } from './options';
export { provideSsrFlags } from './provideSsrFlags';
