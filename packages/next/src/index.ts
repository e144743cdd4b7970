export { createFlags, type NextFlags } from './createFlags';

export type { FeatureFlagProps } from './components';
export type { MiddlewareOptions } from './middleware';
export type { NextFlagsOptions } from './options';
export type { PrecomputeOptions } from './static/options';
export type { Precomputed, Variant } from './static/precomputed';
