import { Component } from '@angular/core';
import { FlagsModule, injectExperiment, injectFeatureValue } from 'halyard-flags/angular';
import { Offer } from './offer';

@Component({
  imports: [FlagsModule],
  template: `
    <h1>{{ greeting() }}</h1>
    <p id="checkout">{{ checkout() }}</p>
    <p id="plan" *booleanFeatureFlag="'pro'; else free">pro</p>
    <ng-template #free><p id="plan">free</p></ng-template>
    <i>{{ size().value }}</i>
  `,
})
export class Home {
  greeting = injectFeatureValue('greeting', 'fallback');
  checkout = injectFeatureValue('checkout', 'none');
  size = injectExperiment({ key: 'size', variations: ['narrow', 'wide'], weights: [0, 1] });
}

@Component({
  imports: [Offer],
  template: `
    @defer (hydrate on interaction) {
      <app-offer />
    }
  `,
})
export class Lazy {}

@Component({ template: `<h1>For pros</h1>` })
export class ForPros {}
