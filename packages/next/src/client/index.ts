export { createProvider, type ProviderOptions } from './createProvider';

export type { ProviderProps } from '../wire';
