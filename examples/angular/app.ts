import { Component, signal } from '@angular/core';
import { BooleanFeatureFlagDirective } from 'halyard-flags/angular';
import { deal, type Product } from '../shared/data';
import { Cart } from './cart';
import { Catalog } from './catalog';
import { ExposureLog } from './exposureLog';
import { Header } from './header';

@Component({
  selector: 'shop-app',
  imports: [BooleanFeatureFlagDirective, Cart, Catalog, ExposureLog, Header],
  template: `
    <shop-header />
    <main>
      <div class="column">
        <p *booleanFeatureFlag="'free_shipping'; default: false" class="banner">
          Free shipping to any harbour this week
        </p>
        <section *booleanFeatureFlag="'pro_deals'; default: false; reconciling: checking" class="deal">
          <div>
            <h2>Pro deal: {{ deal.name }}</h2>
            <p>{{ deal.detail }}</p>
          </div>
          <button (click)="add(deal)">Add for \${{ deal.price }}</button>
        </section>
        <ng-template #checking><p class="waiting">Checking your plan…</p></ng-template>
        <shop-catalog (add)="add($event)" />
      </div>
      <div class="column">
        <shop-cart [cart]="cart()" (ordered)="cart.set([])" />
        <shop-exposure-log />
      </div>
    </main>
  `,
})
export class App {
  protected readonly deal = deal;
  protected readonly cart = signal<Product[]>([]);

  protected add(product: Product) {
    this.cart.update((cart) => [...cart, product]);
  }
}
