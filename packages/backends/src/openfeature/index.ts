export { fromOpenFeature } from './fromOpenFeature';
export type { WebProvider } from './provider';
export { type ClientProvider, toOpenFeature } from './toOpenFeature';
