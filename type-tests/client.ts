import { createClient, localFlags, runExperiment } from 'halyard-flags';
import { expectType } from './register';

const client = createClient({ backend: localFlags({ banner: true }), context: { id: 'u1' }, storage: localStorage });

expectType<boolean>()(client.getValue('banner', false));
expectType<'light' | 'dark'>()(client.getValue('theme', 'light'));
expectType<number | null>()(client.getValue('limit', null));
expectType<{ columns: number }>()(client.peek('layout', { columns: 1 }).value);
expectType<'light' | 'dark' | null>()(client.getFeature('theme').value);
expectType<string>()(client.forContext({ id: 'u2' }).context.id);
expectType<number>()(runExperiment(client, { key: 'price', variations: [10, 12] }).value);
client.subscribe('limit', (feature) => expectType<number | null>()(feature.value));
client.on('exposure', ({ context }) => expectType<string>()(context.id));
void client.updateContext({ plan: 'pro' });

// @ts-expect-error -- unknown key
client.isOn('baner');
// @ts-expect-error -- fallback of another type
client.getValue('limit', 'ten');
// @ts-expect-error -- no such variant
client.getFeature('theme', 'blue');
// @ts-expect-error -- override of another type
client.override('banner', 'yes');
// @ts-expect-error -- unknown key
client.dehydrate(['baner']);
// @ts-expect-error -- the id is missing
void client.setContext({ plan: 'pro' });
// @ts-expect-error -- no such plan
void client.updateContext({ plan: 'gold' });
// @ts-expect-error -- unknown event
client.on('ready', () => {});
// @ts-expect-error -- a request's reader keeps its context
client.forContext({ id: 'u2' }).setContext({ id: 'u3' });
// @ts-expect-error -- internals are no part of the API
client.internals();
