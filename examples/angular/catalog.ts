import { Component, computed, output } from '@angular/core';
import { injectFeatureValue } from 'halyard-flags/angular';
import { listProducts, plainCatalog, type Product } from '../shared/data';

@Component({
  selector: 'shop-catalog',
  template: `
    <section class="catalog">
      <h1>{{ catalog().heading }}</h1>
      <ul [style.--columns]="catalog().columns">
        @for (product of products(); track product.id) {
          <li>
            <img src="/{{ product.id }}.svg" alt="" />
            <h2>{{ product.name }}</h2>
            <p>{{ product.detail }}</p>
            <b>\${{ product.price }}</b>
            <button [attr.aria-label]="'Add ' + product.name" (click)="add.emit(product)">Add</button>
          </li>
        }
      </ul>
    </section>
  `,
})
export class Catalog {
  readonly add = output<Product>();
  protected readonly catalog = injectFeatureValue('catalog', plainCatalog);
  protected readonly products = computed(() => listProducts(this.catalog().cheapestFirst));
}
