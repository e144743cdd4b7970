import { FeatureFlag } from 'halyard-flags/react';
import { useState } from 'react';
import { deal, type Product } from '../shared/data';
import { Cart } from './Cart';
import { Catalog } from './Catalog';
import { ExposureLog } from './ExposureLog';
import { Header } from './Header';

export function App() {
  const [cart, setCart] = useState<Product[]>([]);
  const add = (product: Product) => setCart([...cart, product]);

  return (
    <>
      <Header />
      <main>
        <div className="column">
          <FeatureFlag flag="free_shipping">
            <p className="banner">Free shipping to any harbour this week</p>
          </FeatureFlag>
          <FeatureFlag flag="pro_deals" reconciling={<p className="waiting">Checking your plan…</p>}>
            <section className="deal">
              <div>
                <h2>Pro deal: {deal.name}</h2>
                <p>{deal.detail}</p>
              </div>
              <button onClick={() => add(deal)}>Add for ${deal.price}</button>
            </section>
          </FeatureFlag>
          <Catalog onAdd={add} />
        </div>
        <div className="column">
          <Cart cart={cart} onOrder={() => setCart([])} />
          <ExposureLog />
        </div>
      </main>
    </>
  );
}
