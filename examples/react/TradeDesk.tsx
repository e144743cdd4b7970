import { bulkPrices } from '../shared/data';

export const TradeDesk = () => (
  <section className="trade">
    <h1>Trade desk</h1>
    <ul>
      {bulkPrices.map(({ name, price }) => (
        <li key={name}>
          {name} <b>${price}</b>
        </li>
      ))}
    </ul>
  </section>
);

export const Closed = () => (
  <section>
    <h1>The trade desk is closed to you</h1>
    <p>It serves customers on the pro plan, such as Ketch, while it is open.</p>
  </section>
);
