import { afterNextRender, Component, signal } from '@angular/core';
import { injectExperiment, injectFeatureValue } from 'halyard-flags/angular';

@Component({
  selector: 'app-offer',
  template: `<p id="offer" [attr.data-live]="live()">{{ offer() }} {{ color().value }}</p>`,
})
export class Offer {
  offer = injectFeatureValue('offer', 'none');
  color = injectExperiment({ key: 'color', variations: ['red', 'blue'], weights: [0, 1] });
  live = signal(false);

  constructor() {
    afterNextRender(() => this.live.set(true));
  }
}
