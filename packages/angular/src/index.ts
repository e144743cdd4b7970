export type { FlagsConfig } from './config';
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
export { FeatureFlagService } from './service';

/** @internal */
export { SHARED_PAGE } from './sharedPage';
