import { Component, inject } from '@angular/core';
import { BooleanFeatureFlagDirective } from 'halyard-flags/angular';
import { deal } from '../shared/data';
import { Catalog } from './catalog';
import { Session } from './session';

@Component({
  selector: 'shop-page',
  imports: [BooleanFeatureFlagDirective, Catalog],
  host: { class: 'column' },
  template: `
    <p *booleanFeatureFlag="'free_shipping'; default: false" class="banner">Free shipping to any harbour this week</p>
    <section *booleanFeatureFlag="'pro_deals'; default: false; reconciling: checking" class="deal">
      <div>
        <h2>Pro deal: {{ deal.name }}</h2>
        <p>{{ deal.detail }}</p>
      </div>
      <button (click)="session.add(deal)">Add for \${{ deal.price }}</button>
    </section>
    <ng-template #checking><p class="waiting">Checking your plan…</p></ng-template>
    <shop-catalog (add)="session.add($event)" />
  `,
})
export class Shop {
  protected readonly deal = deal;
  protected readonly session = inject(Session);
}
