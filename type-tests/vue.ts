import { createClient, type Status } from 'halyard-flags';
import {
  createFlags,
  FeatureFlag,
  flagGuard,
  piniaFlags,
  useExperiment,
  useFeature,
  useFeatureIsOn,
  useFeatureValue,
  useFlagStatus,
} from 'halyard-flags/vue';
import { createPinia } from 'pinia';
import { createApp, defineComponent, h, ref } from 'vue';
import type { RouteRecordRaw } from 'vue-router';
import { expectType } from './register';

const client = createClient();
createApp({}).use(createFlags(client.forContext({ id: 'u1' }), { bootstrap: ref(client.dehydrate()) }));

expectType<'light' | 'dark'>()(useFeatureValue('theme', 'light').value);
expectType<number>()(useFeatureValue(() => 'limit', ref(1)).value);
expectType<number | null>()(useFeatureValue(ref('limit' as const), null).value);
expectType<{ columns: number }>()(useFeature('layout', () => ({ columns: 1 })).value.value);
expectType<boolean | null>()(useFeature('banner').value.value);
expectType<boolean>()(useFeatureIsOn('theme', { updateOnContextChanged: false }).value);
expectType<number>()(useExperiment(() => ({ key: 'price', variations: [10, 12] })).value.value);
expectType<Status>()(useFlagStatus().value);

// A template checks a component's props as a call of its constructor.
export const gate = new FeatureFlag({ flag: 'theme', value: 'dark' });
expectType<'light' | 'dark'>()(({} as Parameters<NonNullable<typeof gate.$slots.default>>[0]).value);
h(FeatureFlag, { flag: 'banner', key: 1 }, { default: () => 'on', fallback: () => 'off' });

export const routes: RouteRecordRaw[] = [
  flagGuard(client, 'banner'),
  flagGuard(client, 'theme', { value: 'dark', redirect: '/', fresh: true }),
  flagGuard(client, 'banner', { redirect: { name: 'home', replace: true } }),
].map((beforeEnter) => ({ path: '/', component: {}, beforeEnter }));
routes.push({
  path: '/',
  component: {},
  beforeEnter: flagGuard(client, 'banner', { redirect: (to) => ({ path: '/', query: { from: to.fullPath } }) }),
});

// @ts-expect-error -- unknown key
useFeatureIsOn('baner');
// @ts-expect-error -- unknown key from a getter
useFeature(() => 'baner');
// @ts-expect-error -- fallback of another type
useFeatureValue('limit', ref('ten'));
// @ts-expect-error -- read-only
useFeatureIsOn('banner').value = true;
// @ts-expect-error -- unknown key
h(FeatureFlag, { flag: 'baner' });
// @ts-expect-error -- no value of this flag
new FeatureFlag({ flag: 'theme', value: 'blue' });
// @ts-expect-error -- no value of this flag
flagGuard(client, 'theme', { value: 1 });

const user = ref<{ id: string } | null>(null);
createFlags(client, { context: user });
createFlags(client, { context: () => user.value ?? 'pending' });

createPinia().use(piniaFlags);
defineComponent({
  computed: {
    limit() {
      // @ts-expect-error -- no such flag
      this.$flags.isOn('baner');
      expectType<number>()(this.$flags.getValue('limit', 1));
    },
  },
});
