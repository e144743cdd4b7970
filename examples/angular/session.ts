import { Injectable, signal } from '@angular/core';
import type { Product, User } from '../shared/data';
import { restoreSession, saveSession } from '../shared/session';

/** Holds the signed-in customer, whom the flags follow, and the cart. */
@Injectable({ providedIn: 'root' })
export class Session {
  readonly user = signal(restoreSession());
  readonly cart = signal<Product[]>([]);

  change(user: User | null) {
    saveSession(user);
    this.user.set(user);
  }

  add(product: Product) {
    this.cart.update((cart) => [...cart, product]);
  }
}
