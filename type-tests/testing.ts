import { mergeExpects, mergeTests, expect as baseExpect, test as base, defineConfig } from '@playwright/test';
import { createClient } from 'halyard-flags';
import { mountDevtools } from 'halyard-flags/devtools';
import {
  clearFlags,
  expect as flagExpect,
  forEachVariant,
  getEvaluatedFlags,
  holdStatus,
  serveRules,
  setFlags,
  test as flagTest,
  type FlagOptions,
} from 'halyard-flags/playwright';
import { createTestClient } from 'halyard-flags/testing';
import { expectType } from './register';

const client = createTestClient(
  { banner: true, theme: { defaultValue: 'light', rules: [{ force: 'dark' }] }, layout: { columns: 2 } },
  { context: { id: 'u1' }, status: 'initializing' },
);
client.setFlags({ features: { limit: { defaultValue: 1 } }, savedGroups: { staff: ['u1'] } });
client.setFlags({ limit: undefined, theme: null });
expectType<'light' | 'dark'>()(client.getValue('theme', 'light'));
// @ts-expect-error -- no such flag
createTestClient({ baner: true });
// @ts-expect-error -- no such flag, beside a right one
createTestClient({ banner: true, them: 'dark' });
// @ts-expect-error -- not the flag's type
createTestClient({ limit: '3' });
// @ts-expect-error -- not the flag's type, in a rule
createTestClient({ theme: { defaultValue: 'light', rules: [{ force: 'blue' }] } });
// @ts-expect-error -- no such flag, in a payload
createTestClient({ features: { baner: { defaultValue: true } } });
// @ts-expect-error -- not the flag's type, in a payload
createTestClient({ features: { banner: { defaultValue: 1 } } });
// @ts-expect-error -- no such plan
createTestClient({}, { context: { id: 'u1', plan: 'gold' } });
// @ts-expect-error -- not the flag's type
client.setFlags({ layout: { columns: 'two' } });
// @ts-expect-error -- no such status
client.setStatus('loading');

window.__TEST_FEATURES__ = { banner: false, theme: 'dark' };
// @ts-expect-error -- no such flag
window.__TEST_FEATURES__ = { baner: false };
// @ts-expect-error -- not the flag's type
window.__TEST_FEATURES__ = { theme: 'blue' };

defineConfig<FlagOptions>({
  use: { featureFlags: { banner: true } },
  projects: [{ use: { flagRules: { limit: 1 } } }],
});
// @ts-expect-error -- no such flag
defineConfig<FlagOptions>({ use: { featureFlags: { baner: true } } });

const test = mergeTests(base.extend<{ user: string }>({ user: 'u1' }), flagTest);
const expect = mergeExpects(baseExpect, flagExpect);

test.use({ featureFlags: { theme: 'dark' } });
// @ts-expect-error -- no such flag
test.use({ featureFlags: { them: 'dark' } });
// @ts-expect-error -- not the flag's type
test.use({ featureFlags: { theme: 'blue' } });
// @ts-expect-error -- not the flag's type
test.use({ flagRules: { banner: 'yes' } });

test('types', async ({ page, context, flags, user }) => {
  expectType<string>()(user);
  await flags.set({ banner: false, limit: undefined });
  // @ts-expect-error -- no such flag
  await flags.set({ baner: false });
  // @ts-expect-error -- not the flag's type
  await setFlags(page, { limit: true });
  // @ts-expect-error -- no such flag
  await flags.clear(['baner']);
  // @ts-expect-error -- no such flag
  await clearFlags(context, ['baner']);
  // @ts-expect-error -- no such flag
  await flags.serveRules({ baner: true });
  // @ts-expect-error -- not the flag's type
  await serveRules(context, { limit: { defaultValue: 'many' } });
  // @ts-expect-error -- no such status
  await holdStatus(page, 'loading');

  const evaluated = await getEvaluatedFlags(page);
  expectType<number | null | undefined>()(evaluated.limit?.value);
  // @ts-expect-error -- no such flag
  void evaluated.baner;

  await expect(page).toHaveEvaluatedFlag('theme');
  await expect(context).not.toHaveEvaluatedFlag('theme', 'dark', { timeout: 100 });
  await expect(page).toHaveExposure('any-experiment', { variation: '1', count: 1 });
  // @ts-expect-error -- no such flag
  await expect(page).toHaveEvaluatedFlag('them');
  // @ts-expect-error -- another flag's type
  await expect(page).toHaveEvaluatedFlag('theme', true);
});

forEachVariant({ theme: ['light', 'dark'], banner: [true] }, (variant) => {
  expectType<'light' | 'dark'>()(variant.theme);
});
// @ts-expect-error -- no such flag
forEachVariant({ theme: ['dark'], baner: [true] }, () => {});
// @ts-expect-error -- not the flag's type
forEachVariant({ theme: ['blue'] }, () => {});

expectType<() => void>()(mountDevtools(client, { position: 'left' }));
// @ts-expect-error -- a request's reader cannot be overridden
mountDevtools(createClient().forContext({ id: 'u1' }));
