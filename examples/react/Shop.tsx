import { FeatureFlag } from 'halyard-flags/react';
import { useOutletContext } from 'react-router';
import { deal, type Product } from '../shared/data';
import { Catalog } from './Catalog';

export function Shop() {
  const add = useOutletContext<(product: Product) => void>();

  return (
    <>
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
    </>
  );
}
