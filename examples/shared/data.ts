export interface Product {
  id: string;
  name: string;
  detail: string;
  price: number;
}

const products: Product[] = [
  { id: 'compass', name: 'Brass compass', detail: 'Damped, 70 mm card', price: 89 },
  { id: 'lantern', name: 'Storm lantern', detail: 'Burns for 20 hours', price: 46 },
  { id: 'buoy', name: 'Life ring', detail: 'With grab line', price: 54 },
  { id: 'flags', name: 'Signal flags', detail: 'Set of 40, sewn', price: 120 },
  { id: 'anchor', name: 'Dinghy anchor', detail: 'Galvanised, 4 kg', price: 38 },
  { id: 'rope', name: 'Halyard line', detail: '30 m, low stretch', price: 64 },
];

export const listProducts = (cheapestFirst: boolean) =>
  cheapestFirst ? [...products].sort((a, b) => a.price - b.price) : products;

export const deal: Product = { id: 'rope', name: 'Rigging kit', detail: 'Three lines, spliced to length', price: 129 };

export const total = (cart: Product[]) => cart.reduce((sum, { price }) => sum + price, 0);

/** The catalogue's settings while the `catalog` flag has none to give. */
export const plainCatalog = { heading: 'All products', columns: 3, cheapestFirst: false };

export const bulkPrices = products.map(({ name, price }) => ({ name: `${name}, box of 10`, price: price * 8 }));

/** A customer, as the context that the flags' rules see. */
export type User = { id: string; plan: string };

export const users: User[] = [
  { id: 'dinghy', plan: 'free' },
  { id: 'sloop', plan: 'free' },
  { id: 'ketch', plan: 'pro' },
];
