export type { ClientSource, ContextSource, FlagsConfig } from './config';
export {
  BooleanFeatureFlagDirective,
  NumberFeatureFlagDirective,
  ObjectFeatureFlagDirective,
  StringFeatureFlagDirective,
} from './directives';
export type { FeatureFlagContext } from './gate';
export {
  injectExperiment,
  injectFeature,
  injectFeatureValue,
  injectFlagClient,
  injectFlagStatus,
  type InjectFlagOptions,
} from './inject';
export { FlagsModule } from './module';
export { provideFlags } from './provide';
export { FeatureFlagService, type FlagServiceOptions } from './service';

/** @internal */
export { injectClients } from './clients';
/** @internal */
export { SHARED_PAGE } from './sharedPage';
/** @internal */
export { followUser } from './user';
