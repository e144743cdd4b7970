import { Component } from '@angular/core';
import { bulkPrices } from '../shared/data';

@Component({
  selector: 'shop-trade-desk',
  template: `
    <section class="trade">
      <h1>Trade desk</h1>
      <ul>
        @for (offer of bulkPrices; track offer.name) {
          <li>
            {{ offer.name }} <b>\${{ offer.price }}</b>
          </li>
        }
      </ul>
    </section>
  `,
})
export class TradeDesk {
  protected readonly bulkPrices = bulkPrices;
}

@Component({
  selector: 'shop-closed',
  template: `
    <section>
      <h1>The trade desk is closed to you</h1>
      <p>It serves customers on the pro plan, such as Ketch, while it is open.</p>
    </section>
  `,
})
export class Closed {}
