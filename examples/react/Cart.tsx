import { FeatureFlag, useFeatureValue, useFlagClient } from 'halyard-flags/react';
import { total, type Product } from '../shared/data';

// A component of its own, so that nobody counts as exposed while checkout is paused.
function CheckoutButton({ onClick }: { onClick(): void }) {
  const variant = useFeatureValue('checkout_button', 'classic');
  return (
    <button className={`checkout ${variant}`} onClick={onClick}>
      {variant === 'express' ? 'Express checkout' : 'Go to checkout'}
    </button>
  );
}

export function Cart({ cart, onOrder }: { cart: Product[]; onOrder(): void }) {
  const client = useFlagClient();

  function order() {
    if (cart.length) client.track('order', { value: total(cart) });
    onOrder();
  }

  return (
    <section className="cart">
      <h2>Your cart</h2>
      <ul>
        {cart.map((product, index) => (
          <li key={index}>
            {product.name} <span>${product.price}</span>
          </li>
        ))}
      </ul>
      <p className="total">
        Total <b>${total(cart)}</b>
      </p>
      <FeatureFlag
        flag="checkout_enabled"
        initializing={<p className="waiting">Loading checkout…</p>}
        fallback={<p className="paused">Checkout is paused. Please try again soon.</p>}
      >
        <CheckoutButton onClick={order} />
      </FeatureFlag>
    </section>
  );
}
