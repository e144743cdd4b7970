import { useState } from 'react';
import { Outlet } from 'react-router';
import type { Product } from '../shared/data';
import { Cart } from './Cart';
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
          <Outlet context={add} />
        </div>
        <div className="column">
          <Cart cart={cart} onOrder={() => setCart([])} />
          <ExposureLog />
        </div>
      </main>
    </>
  );
}
