/** @jest-environment jsdom */
import { flushPromises } from '@vue/test-utils';
import { createFlags, FeatureFlag, useExperiment, useFeatureValue } from 'halyard-flags/vue';
import { createSSRApp, defineAsyncComponent, h } from 'vue';
import { renderToString } from 'vue/server-renderer';
import released from './fixtures/snapshot-shown.v1.json';
import { connect, local, trial } from './support';

const named = (key) => ({ rules: [{ ...trial('b').rules[0], key, condition: { id: { $ne: 'staff' } } }] });
const FLAGS = { cta: trial('b'), gated: named('gated'), unread: named('unread'), mistyped: named('mistyped') };
const SHOWN = ['gated', 'inline', 'trial'];

const Offer = {
  setup() {
    const [cta, mistyped] = [useFeatureValue('cta', 'none'), useFeatureValue('mistyped', 0)];
    const inline = useExperiment({ key: 'inline', variations: ['x', 'y'], weights: [0, 1] });
    const gate = () => h(FeatureFlag, { flag: 'gated', value: 'b' }, () => '!');
    return () => h('p', [`${cta.value} ${mistyped.value} ${inline.value.value}`, gate()]);
  },
};

function pageWith(client, onStrategy = (hydrate) => void hydrate) {
  const Lazy = defineAsyncComponent({ loader: async () => Offer, hydrate: onStrategy });
  return createSSRApp({ render: () => h('main', h(Lazy)) }).use(createFlags(client));
}

async function serve(keys?) {
  const reader = local(FLAGS).client.forContext({ id: 'u1' });
  const html = await renderToString(pageWith(reader));
  return { html, bootstrap: JSON.parse(JSON.stringify(reader.dehydrate(keys))) };
}

async function visit({ html, bootstrap }, options = {}, prepare = (client) => void client) {
  const { client } = connect({ bootstrap, ...options });
  const counted = [];
  client.on('exposure', ({ experiment }) => counted.push(experiment.key));
  prepare(client);
  const container = Object.assign(document.createElement('div'), { innerHTML: html });
  let hydrate;
  const app = pageWith(client, (given) => void (hydrate = given));
  app.mount(container);
  await flushPromises();
  return { app, hydrate, container, counted: () => [...counted].sort() };
}

test('what the server showed is counted before it hydrates, and once', async () => {
  const page = await serve();
  expect(JSON.stringify(page.bootstrap)).not.toContain('staff');
  const { counted, hydrate, container } = await visit(page);
  expect([container.textContent, counted()]).toEqual(['b 0 y!', SHOWN]);
  hydrate();
  await flushPromises();
  expect(counted()).toEqual(SHOWN);
});

test('a page of version 1 keeps being counted', async () => {
  expect((await visit({ ...(await serve()), bootstrap: released })).counted()).toEqual(SHOWN);
});

test('a snapshot of chosen keys counts no other flag', async () => {
  expect((await visit(await serve(['cta']))).counted()).toEqual(['inline', 'trial']);
});

test('another user is not counted', async () => {
  expect((await visit(await serve(), { context: { id: 'u2' } })).counted()).toEqual([]);
});

test('a flag that the browser overrides is not counted', async () => {
  const { counted } = await visit(await serve(), {}, (client) => client.override('cta', 'a'));
  expect(counted()).toEqual(['gated', 'inline']);
});

test.each([
  ['stays', SHOWN],
  ['has left', []],
])('counting waits for a promised user, while the app %s', async (what, expected) => {
  let identify;
  const { app, counted } = await visit(await serve(), { context: new Promise((resolve) => (identify = resolve)) });
  expect(counted()).toEqual([]);
  if (what === 'has left') app.unmount();
  identify({ id: 'u1' });
  await flushPromises();
  expect(counted()).toEqual(expected);
});

test('a client that serves many pages notes nothing', async () => {
  const { client } = local(FLAGS);
  const before = client.dehydrate();
  await renderToString(pageWith(client));
  expect(client.dehydrate()).toEqual(before);
});
