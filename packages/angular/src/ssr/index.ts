export { provideSsrFlags, type SsrFlagsOptions } from './provideSsrFlags';
