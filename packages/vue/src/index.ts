export { useExperiment, useFeature, useFeatureIsOn, useFeatureValue, useFlagStatus } from './composables';
export { FeatureFlag, type FeatureFlagProps } from './FeatureFlag';
export { flagGuard, type FlagGuardOptions } from './flagGuard';
export { piniaFlags, type LiveFlags } from './liveFlags';
export { createFlags, provideFlags, useFlagClient, type FlagProviderOptions } from './provider';

/** @internal */
export { followContext } from './provider';
