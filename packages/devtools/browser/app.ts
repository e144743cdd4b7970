// A page that shows a few flags, with the panel. The query chooses how both are made.
import { createClient, localFlags } from 'halyard-flags';
import { mountDevtools } from 'halyard-flags/devtools';

const query = new URLSearchParams(location.search);
const split = (key: string, variations: string[], weights: number[]) => ({
  defaultValue: variations[0],
  rules: [{ key, variations, weights }],
});

const flags = {
  banner: true,
  checkout: split('checkout-test', ['classic', 'one-click'], [0, 1]),
  free_shipping_from: 50,
  layout: { columns: 3, sort: 'price' },
  pricing: split('pricing-test', ['monthly', 'yearly'], [1, 0]),
  pro_lounge: { defaultValue: false, rules: [{ id: 'pro-plan', condition: { plan: 'pro' }, force: true }] },
  ...Object.fromEntries(Array.from({ length: Number(query.get('more')) }, (_, index) => [`flag_${index}`, index])),
};
const backend = localFlags(flags);
const client = createClient({
  backend,
  context: query.has('failing') ? Promise.reject(new Error('The session has expired.')) : { id: 'u1', plan: 'pro' },
  stickyBuckets: true,
  overrides: !query.has('locked'),
  logger: { debug() {}, error() {} },
});
const unmount = query.has('plain') ? undefined : mountDevtools(client, { open: query.has('open') || undefined });

const output = document.querySelector('output');
const reads = { banner: false, checkout: '', free_shipping_from: 0, layout: {}, pro_lounge: false, greeting: 'hello' };
function render() {
  const values = Object.entries(reads).map(([key, fallback]) => [key, client.getValue(key, fallback)]);
  output.textContent = JSON.stringify(Object.fromEntries(values));
}
for (const key of Object.keys(reads)) client.subscribe(key, render);
render();

const push = (changes: object) => backend.update({ ...flags, ...changes });
Object.assign(window, { client, mountDevtools, push, split, unmount });
