import '@angular/compiler';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { provideClientHydration, withIncrementalHydration } from '@angular/platform-browser';
import { provideRouter, RouterOutlet } from '@angular/router';
import { FlagsModule, injectFeatureValue, provideFlags, type FlagsConfig } from 'halyard-flags/angular';
import { canMatchFlag } from 'halyard-flags/angular-router';

@Component({
  selector: 'app-checkout',
  imports: [FlagsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <section [attr.data-live]="live()">
      <p>{{ notice() }}</p>
      <button *stringFeatureFlag="'checkout'; default: 'classic'; value: 'one-click'; else old; initializing: wait">
        one-click
      </button>
      <ng-template #old><a>classic</a></ng-template>
      <ng-template #wait><i>loading</i></ng-template>
    </section>
  `,
})
class Checkout {
  notice = injectFeatureValue('notice', 'no notice');
  live = signal(false);

  constructor() {
    afterNextRender(() => this.live.set(true));
  }
}

/** The same section three times: at the root, in a lazy route behind a guard, and in a block that hydrates on a click. */
@Component({
  selector: 'app-root',
  imports: [Checkout, RouterOutlet],
  template: `
    <app-checkout />
    <router-outlet />
    @defer (hydrate on interaction) {
      <app-checkout id="late" />
    }
  `,
})
export class App {}

const routes = [
  { path: '', canMatch: [canMatchFlag('shop')], loadComponent: () => Promise.resolve(Checkout) },
  { path: '**', children: [] },
];

/** What the server and the browser both provide. The app runs with zone.js if that is loaded. */
export const providersFor = (client: FlagsConfig['client']) => [
  'Zone' in globalThis ? provideZoneChangeDetection() : provideZonelessChangeDetection(),
  provideClientHydration(withIncrementalHydration()),
  provideRouter(routes),
  provideFlags({ client, context: { id: 'u1' } }),
];
