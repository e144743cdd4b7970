import { Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { injectFeatureValue, provideFlags, StringFeatureFlagDirective } from 'halyard-flags/angular';
import { openClient } from './flags';

@Component({
  selector: 'app-root',
  standalone: true,
  imports: [StringFeatureFlagDirective],
  template: `
    @if (banner()) {
      <h1 *stringFeatureFlag="'greeting'; default: 'none'; let greeting">{{ greeting.trim() }}</h1>
    }
  `,
})
export class App {
  banner = injectFeatureValue('banner', false);
}

void bootstrapApplication(App, { providers: [provideFlags({ client: openClient })] });
