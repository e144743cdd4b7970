import { Component, computed, input, output } from '@angular/core';
import { BooleanFeatureFlagDirective, injectFlagClient, StringFeatureFlagDirective } from 'halyard-flags/angular';
import { total, type Product } from '../shared/data';

@Component({
  selector: 'shop-cart',
  imports: [BooleanFeatureFlagDirective, StringFeatureFlagDirective],
  template: `
    <section class="cart">
      <h2>Your cart</h2>
      <ul>
        @for (product of cart(); track $index) {
          <li>
            {{ product.name }} <span>\${{ product.price }}</span>
          </li>
        }
      </ul>
      <p class="total">
        Total <b>\${{ total() }}</b>
      </p>
      <ng-container *booleanFeatureFlag="'checkout_enabled'; default: false; initializing: loading; else paused">
        <!-- Read inside the kill switch, so that nobody counts as exposed while checkout is paused. -->
        <button
          *stringFeatureFlag="'checkout_button'; default: 'classic'; let variant"
          class="checkout"
          [class]="variant"
          (click)="order()"
        >
          {{ variant === 'express' ? 'Express checkout' : 'Go to checkout' }}
        </button>
      </ng-container>
      <ng-template #loading><p class="waiting">Loading checkout…</p></ng-template>
      <ng-template #paused><p class="paused">Checkout is paused. Please try again soon.</p></ng-template>
    </section>
  `,
})
export class Cart {
  readonly cart = input.required<Product[]>();
  readonly ordered = output();
  protected readonly total = computed(() => total(this.cart()));
  private readonly client = injectFlagClient();

  protected order() {
    if (this.cart().length) this.client.track('order', { value: this.total() });
    this.ordered.emit();
  }
}
