/** @jest-environment jsdom */
import { enableAutoUnmount, flushPromises, mount } from '@vue/test-utils';
import {
  createFlags,
  FeatureFlag,
  provideFlags,
  useExperiment,
  useFeatureIsOn,
  useFeatureValue,
  useFlagClient,
} from 'halyard-flags/vue';
import { h, isReadonly, KeepAlive, reactive, ref } from 'vue';
import { manualBackend } from '../../../test-support/manualBackend';
import { connect, local, trial } from './support';

enableAutoUnmount(afterEach);

const under = (client, component) =>
  mount(component, { global: { plugins: [createFlags(client)], components: { FeatureFlag } } });

const reader = (use) => ({
  setup() {
    const result = use();
    return () => h('p', String(result.value));
  },
});

describe('a composable', () => {
  test('gives a read-only ref that follows refs for its key, fallback and options', async () => {
    const { client, update } = local({ a: 1 });
    const [key, fallback, options] = [ref('a'), ref(0), ref({})];
    let result;
    const page = under(
      client,
      reader(() => (result = useFeatureValue(key, fallback, options))),
    );
    expect(isReadonly(result)).toBe(true);
    key.value = 'b';
    expect(result.value).toBe(0);
    fallback.value = 7;
    expect(result.value).toBe(7);
    update({ b: 2 });
    options.value = { updateOnConfigurationChanged: false };
    update({ b: 3 });
    await flushPromises();
    expect(page.text()).toBe('2');
  });

  test('follows a reactive experiment', async () => {
    const { client } = local({});
    const experiment = reactive({ key: 'price', variations: [10, 12], weights: [1, 0] });
    let result;
    under(
      client,
      reader(() => (result = useExperiment(experiment))),
    );
    expect(result.value.value).toBe(10);
    experiment.weights = [0, 1];
    expect(result.value.value).toBe(12);
  });

  test('outside `setup` names the remedy', () => {
    expect(() => useFeatureIsOn('a')).toThrow(/setup.*runWithContext/);
    expect(() => provideFlags(local({}).client)).toThrow(/setup/);
  });
});

describe('a provider', () => {
  test('serves the component that calls it and those below, in place of the outer one', () => {
    const Name = reader(() => useFeatureValue('name', ''));
    const inner = local({ name: 'inner' }).client;
    const Section = {
      setup() {
        provideFlags(inner);
        const name = useFeatureValue('name', '');
        return () => [h('p', name.value), h(Name)];
      },
    };
    const page = under(local({ name: 'outer' }).client, { render: () => [h(Section), h(Name)] });
    expect(page.findAll('p').map((p) => p.text())).toEqual(['inner', 'inner', 'outer']);
  });

  test('hands out the client itself, also when given a reactive one', () => {
    const { client } = local({});
    const Same = reader(() => ref(useFlagClient() === client));
    expect(under(ref(client).value, Same).text()).toBe('true');
  });

  test('refuses what is no client', () => {
    expect(() => under({ client: local({}).client }, { render: () => null })).toThrow(/createClient/);
  });
});

describe('<FeatureFlag> in a template', () => {
  test.each([
    ['flag="on"', 'yes'],
    ['flag="off"', 'no'],
    ['flag="empty" value=""', 'yes'],
    ['flag="on" value=""', 'no'],
    ['flag="word" value="value"', 'yes'],
    ['flag="off" :value="false"', 'yes'],
    ['flag="on" :value="undefined"', 'yes'],
    ...['""', '"text"', '0', '1', 'false', '{}', '[]'].map((value) => [`flag="unknown" :value='${value}'`, 'no']),
  ])('with %s shows %s', (attributes, text) => {
    const { client } = local({ on: true, off: false, empty: '', word: 'value' });
    const template = `<FeatureFlag ${attributes}>yes<template #fallback>no</template></FeatureFlag>`;
    expect(under(client, { template }).text()).toBe(text);
  });

  test('asks the backend for the type of its value', () => {
    const flags = { typed: true, keys: () => ['a'], evaluate: (_key, _subject, type) => ({ value: answers[type] }) };
    const answers = { boolean: false, string: 'dark', number: 3, object: [1] };
    const { client } = connect({ backend: { connect: (host) => (host.publish(flags), {}) } });
    const template = `<FeatureFlag v-for="wanted in ['dark', 3, [1]]" flag="a" :value="wanted">+</FeatureFlag>`;
    expect(under(client, { template: `<p>${template}</p>` }).text()).toBe('+++');
  });

  test('gives its default slot the value, and shares no element between branches', async () => {
    const { client, update } = local({ a: 'one' });
    const template = `<FeatureFlag flag="a">
      <template #default="{ value }"><input :name="value"></template><template #fallback><input></template>
    </FeatureFlag>`;
    const page = under(client, { template });
    const { element } = page.get('input');
    update({ a: 'two' });
    await flushPromises();
    expect(page.get('input[name=two]').element).toBe(element);
    update({ a: '' });
    await flushPromises();
    expect(page.get('input').element).not.toBe(element);
  });

  test('follows its value, and a slot that comes and goes', async () => {
    const backend = manualBackend();
    const [spinner, wanted] = [ref(false), ref('a')];
    const template = `<FeatureFlag flag="x" :value="wanted">
      yes<template #fallback>no</template><template v-if="spinner" #initializing>wait</template>
    </FeatureFlag>`;
    const page = under(connect({ backend }).client, { template, setup: () => ({ spinner, wanted }) });
    const after = async (change) => (change(), await flushPromises(), page.text());
    expect(await after(() => (spinner.value = true))).toBe('wait');
    expect(await after(() => (spinner.value = false))).toBe('no');
    expect(await after(() => backend.answer({ x: 'a' }))).toBe('yes');
    expect(await after(() => (wanted.value = 'b'))).toBe('no');
    expect(await after(() => backend.answer({ x: 'b' }))).toBe('yes');
  });
});

test('a component that <KeepAlive> has put away fires its exposure only on returning', async () => {
  const { client, update, exposures } = local({ cta: trial('a') });
  const Cta = reader(() => useFeatureValue('cta', ''));
  const Tab = { render: () => h(Cta) };
  const open = ref(true);
  const page = under(client, { render: () => h(KeepAlive, [open.value ? h(Tab) : null]) });
  open.value = false;
  await flushPromises();
  await client.setContext({ id: 'u2' });
  update({ cta: trial('b') });
  await flushPromises();
  expect(exposures).toEqual(['u1 a']);
  open.value = true;
  await flushPromises();
  expect(page.text()).toBe('b');
  expect(exposures).toEqual(['u1 a', 'u2 b']);
});
