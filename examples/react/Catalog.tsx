import { useFeatureValue } from 'halyard-flags/react';
import type { CSSProperties } from 'react';
import { listProducts, plainCatalog, type Product } from '../shared/data';

export function Catalog({ onAdd }: { onAdd(product: Product): void }) {
  const { heading, columns, cheapestFirst } = useFeatureValue('catalog', plainCatalog);

  return (
    <section className="catalog">
      <h1>{heading}</h1>
      <ul style={{ '--columns': columns } as CSSProperties}>
        {listProducts(cheapestFirst).map((product) => (
          <li key={product.id}>
            <img src={`/${product.id}.svg`} alt="" />
            <h2>{product.name}</h2>
            <p>{product.detail}</p>
            <b>${product.price}</b>
            <button aria-label={`Add ${product.name}`} onClick={() => onAdd(product)}>
              Add
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
