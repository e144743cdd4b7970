export { FeatureFlag, type FeatureFlagProps } from './FeatureFlag';
export { FlagExposure, type FlagExposureProps } from './FlagExposure';
export { FlagProvider, type FlagProviderProps } from './FlagProvider';
export { useExperiment, useFeature, useFeatureIsOn, useFeatureValue, useFlagStatus } from './hooks';
export { connectRouter, requireFlag, type FlagGuardOptions, type LoaderArguments } from './requireFlag';
export type { GuardedRouter } from './routers';
export { useFlagClient } from './scope';
export type { UseFeatureOptions } from './useWatcher';
