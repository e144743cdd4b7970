/** @jest-environment jsdom */
import { flushPromises, mount } from '@vue/test-utils';
import {
  createFlags,
  FeatureFlag,
  provideFlags,
  useExperiment,
  useFeature,
  useFeatureIsOn,
  useFeatureValue,
  useFlagStatus,
} from 'halyard-flags/vue';
import { h, shallowReactive, shallowRef, Suspense } from 'vue';
import { describeBehaviours, type Adapter, type Part } from '../../../test-support/behaviours';

const copy = (value) => value && JSON.parse(JSON.stringify(value));

function read(props) {
  const { kind, fallback, options, experiment } = props.part;
  const key = () => props.flag;
  // Depending on the round gives the composable a new but equal argument in each render.
  const fresh = (value) => () => (props.round, copy(value));
  if (kind === 'feature') return useFeature(key, fresh(fallback), fresh(options));
  if (kind === 'value') return useFeatureValue(key, fresh(fallback), fresh(options));
  if (kind === 'isOn') return useFeatureIsOn(key, fresh(options));
  return kind === 'status' ? useFlagStatus() : useExperiment(fresh(experiment), fresh(options));
}

const props = ['part', 'flag', 'round'];

const Reader = {
  props,
  setup(props) {
    const result = read(props);
    let first = true;
    return () => {
      const { value } = result;
      props.part.report(value);
      if (first) props.part.beforeSubscription?.();
      first = false;
      return h('p', JSON.stringify(value));
    };
  },
};

const Branch = {
  props: ['part', 'name'],
  setup({ part, name }) {
    part.report(name);
    return () => h('p', name);
  },
};

const Gate = {
  props,
  render({ part, flag }) {
    const slot = (name) => () => h(Branch, { part, name });
    const waiting = ['initializing', 'reconciling'].filter((name) => part[name]).map((name) => [name, slot(name)]);
    const slots = { default: slot('content'), fallback: slot('fallback'), ...Object.fromEntries(waiting) };
    return h(FeatureFlag, { flag, value: copy(part.value), ...part.options }, slots);
  },
};

const node = (part: Part, flag = part.key, round = 0) => h(part.kind === 'gate' ? Gate : Reader, { part, flag, round });

function adapter(by: 'createFlags' | 'provideFlags'): Adapter {
  function mountUnder(client, render, options?) {
    const errors: unknown[] = [];
    const plugins = client && by === 'createFlags' ? [createFlags(client, options)] : [];
    const setup = () => (client && by === 'provideFlags' && provideFlags(client, options), render);
    const config = { errorHandler: (error) => errors.push(error), warnHandler: (text) => errors.push(new Error(text)) };
    const wrapper = mount({ setup }, { global: { plugins, config } });
    if (errors.length) throw errors[0];
    return wrapper;
  }

  return {
    remedy: /app\.use\(createFlags\(client\)\).*provideFlags/,
    async act(change) {
      await change();
      await flushPromises();
    },
    async mount(client, parts, snapshot, login) {
      const user = shallowRef(login?.user);
      const keys = shallowReactive(parts.map(({ key }) => key));
      const round = shallowRef(0);
      const visible = shallowReactive(parts.map(({ hidden }) => !hidden));
      const bootstrap = shallowRef(snapshot);
      function slot(part: Part, index: number) {
        const fallback = () => (visible[index] ? node(part, keys[index], round.value) : null);
        return part.unless ? h(FeatureFlag, { flag: part.unless }, { fallback }) : fallback();
      }
      const wrapper = mountUnder(client, () => parts.map(slot), { bootstrap, context: login && user });
      await flushPromises();
      return {
        texts: () => wrapper.findAll('p').map((element) => element.text()),
        setKey: (index, key) => this.act(() => (keys[index] = key)),
        setVisible: (index, shown) => void (visible[index] = shown),
        setUser: (next) => void (user.value = next),
        offer: (next) => void (bootstrap.value = next),
        rerender: () => this.act(() => round.value++),
        unmount: async () => wrapper.unmount(),
      };
    },
    async discard(client, part) {
      const Never = { setup: () => new Promise(() => {}) };
      const wrapper = mountUnder(client, () => h(Suspense, () => h('div', [node(part), h(Never)])));
      await flushPromises();
      return () => wrapper.unmount();
    },
  };
}

// Vue says once that Suspense is experimental.
beforeAll(() => jest.spyOn(console, 'info').mockImplementation());

describe.each(['createFlags', 'provideFlags'] as const)('under %s', (by) => describeBehaviours(adapter(by)));
