import { NgModule, type ModuleWithProviders } from '@angular/core';
import type { FlagsConfig } from './config';
import {
  BooleanFeatureFlagDirective,
  NumberFeatureFlagDirective,
  ObjectFeatureFlagDirective,
  StringFeatureFlagDirective,
} from './directives';
import { provideFlags } from './provide';

/** The four flag directives, for a module's or a component's `imports`. */
@NgModule({
  imports: [
    BooleanFeatureFlagDirective,
    NumberFeatureFlagDirective,
    ObjectFeatureFlagDirective,
    StringFeatureFlagDirective,
  ],
  exports: [
    BooleanFeatureFlagDirective,
    NumberFeatureFlagDirective,
    ObjectFeatureFlagDirective,
    StringFeatureFlagDirective,
  ],
})
export class FlagsModule {
  /** `provideFlags` for the root module. */
  static forRoot(config: FlagsConfig): ModuleWithProviders<FlagsModule> {
    return { ngModule: FlagsModule, providers: [provideFlags(config)] };
  }
}
