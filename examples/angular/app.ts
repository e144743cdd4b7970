import { Component, inject } from '@angular/core';
import { RouterOutlet } from '@angular/router';
import { Cart } from './cart';
import { ExposureLog } from './exposureLog';
import { Header } from './header';
import { Session } from './session';

@Component({
  selector: 'shop-app',
  imports: [Cart, ExposureLog, Header, RouterOutlet],
  template: `
    <shop-header />
    <main>
      <div><router-outlet /></div>
      <div class="column">
        <shop-cart [cart]="cart()" (ordered)="cart.set([])" />
        <shop-exposure-log />
      </div>
    </main>
  `,
})
export class App {
  protected readonly cart = inject(Session).cart;
}
