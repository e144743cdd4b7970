import { placeOf, utf16, workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

// The flag file is empty, so every read shows as an unknown key. A key that starts with `r-` must be found, and no other.
const SOURCES = {
  'client.ts': `
import { createClient, type FlagReader } from 'halyard-flags';
import { BehaviorSubject } from 'rxjs';
export const app = createClient({});
app.isOn('r-on'); app.isOff("r-off"); app?.getValue(\`r-value\`, 1); app.getFeature<never>('r-feature');
app.peek('r-peek'); app.subscribe('r-subscribe', console.log); app.forContext({}).getValue('r-request', 0);
export const load = (given: FlagReader) => given.peek('r-typed');
const { isOn: enabled } = app;
enabled(Math.random() ? 'r-either' : 'r-or');
// app.isOn('line comment')
/* app.isOn('block comment') */
const text = "app.isOn('text')";
app.override('override', 1); app.track('event');
new BehaviorSubject(1).subscribe('observer', 1); form.getValue('field', 1); queue.subscribe('topic', text);
function local() { const useFeature = (name) => name; useFeature('shadowed'); }
`,
  'server.mjs': `import { app } from './client.js';\napp.peek('r-imported');`,
  'react.tsx': `
import * as Halyard from 'halyard-flags/react';
import { FeatureFlag as Gate, FlagExposure, useExperiment, useFeature, useFeatureIsOn as useOn } from 'halyard-flags/react';
import { useFeatureValue } from 'a-map-library';
export function Page({ flags }) {
  useFeature('r-hook'); useOn('r-renamed'); Halyard.useFeatureValue('r-namespace', 1);
  Halyard.useFlagClient().peek('r-hook-client');
  useFeatureValue('foreign'); useExperiment({ key: 'inline', variations: [1, 2] });
  return <Gate flag="r-gate" fallback={<Halyard.FeatureFlag flag={'r-inner'} />}>
    {/* <Gate flag="jsx comment" /> */} useFeature('jsx text') <Country flag="other component" />
    <FlagExposure snapshot={flags.dehydrate(['r-exposed', 'r-exposed-too'])} />
  </Gate>;
}`,
  'cart.component.ts': `
import { Component, inject } from '@angular/core';
import { FeatureFlagService, injectFeature, injectFeatureValue, injectFlagClient } from 'halyard-flags/angular';
import { canMatchFlag } from 'halyard-flags/angular-router';
export const routes = [{ canMatch: [canMatchFlag('r-route', { redirect: '/' })] }];
@Component({ template: \`
  <!-- <p *booleanFeatureFlag="'inline comment'"></p> -->
  @if (open) { <p *numberFeatureFlag="'r-inline'; default: 1; value: 2">{{ own.peek('r-inline-call').value }}</p> }
\` })
export class Cart {
  own = injectFlagClient();
  service = inject(FeatureFlagService);
  a = injectFeature('r-signal'); b = injectFeatureValue(() => 'r-getter', 1);
  c = [this.service.getBooleanDetails('r-boolean', false), this.service.getStringDetails('r-string', '')];
  d = [this.service.getNumberDetails('r-number', 0), this.service.getObjectDetails<object>('r-object', {})];
}`,
  'cart.component.html': `
<p *booleanFeatureFlag="'r-star'; default: false; else: other"></p>
<ng-template [stringFeatureFlag]="'r-bound'" [stringFeatureFlagDefault]="'default'"></ng-template>
<ng-template objectFeatureFlag="r-plain"></ng-template>
<!-- <p *booleanFeatureFlag="'html comment'"></p> -->
@for (item of items; track item) { {{ (service.getStringDetails('r-piped', '') | async)?.value }} }
<p [hidden]="own.getValue('r-member', false)"></p>`,
  'Shop.vue': `
<script setup lang="ts">
import { FeatureFlag, flagGuard, useFeatureIsOn, useFlagClient } from 'halyard-flags/vue';
const own = useFlagClient();
const on = useFeatureIsOn(() => 'r-composable');
const guard = flagGuard(own, 'r-guard');
</script>
<template>
  <FeatureFlag flag="r-vue-gate"><template #fallback><feature-flag :flag="'r-kebab'" /></template></FeatureFlag>
  <!-- <FeatureFlag flag="vue comment" /> -->
  <p v-if="own.isOn('r-if')">{{ own.getValue('r-mustache', 1) }}</p>
  <p v-if="$flags.isOn('r-live')">{{ $flags.getValue('r-live-value', 1) }}</p>
</template>`,
  'store.js': `export default { getters: { seats() { return this.$flags.getValue('r-option-store', 5); } } };`,
  'loader.js': `import { requireFlag } from 'halyard-flags/react';
export const loader = (client) => requireFlag(client, 'r-loader');`,
  'options.js': `export default { template: '<FeatureFlag flag="r-vue-inline" />' };`,
  'windows.TS': `\r\n\r\nuseFeature('r-utf16');`,
};

test('finds every kind of read at its place, and nothing else', async () => {
  const app = project({ ...SOURCES, 'windows.TS': utf16(`\ufeff${SOURCES['windows.TS']}`), 'flags.json': {} });
  const { findings, computed, skipped } = await app.report('scan', 'flags.json');
  const expected = Object.entries(SOURCES).flatMap(([file, text]) =>
    Array.from(
      text.matchAll(/['"`](r-[\w-]+)/g),
      ([quoted, key]) => `${file}:${placeOf(text, quoted).split(':')[0]} ${key}`,
    ),
  );
  expect(findings.map(({ file, line, key }) => `${file}:${line} ${key}`).sort()).toEqual(expected.sort());
  expect([computed, skipped]).toEqual([[], []]);
  for (const key of ['r-on', 'r-inline', 'r-star', 'r-composable', 'r-mustache']) {
    const { file, line, column } = findings.find((finding) => finding.key === key);
    expect(`${line}:${column}`).toBe(placeOf(SOURCES[file], key === 'r-composable' ? `() => '${key}'` : `'${key}'`));
  }
});

test('follows constants through imports, aliases and templates, and lists other keys as computed', async () => {
  const app = project({
    'flags.json': {},
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    'src/keys/index.ts': `export * from './index'; export * from './all'; export { ONE as RENAMED } from './all';`,
    'src/keys/all.ts': `
      export const ONE = 'one'; export let changing = 'changing';
      export const KEYS = Object.freeze({ cart: { two: 'two' }, ONE, tag: 'tag', vue: 'vue' } as const);
      export enum Flag { Three = 'three' }
      export class Names { static readonly four = 'four'; }
      export default 'five';
      export const LOOP = AGAIN, AGAIN = LOOP;`,
    'src/use.ts': `
      import { KEYS, RENAMED, Flag, Names, LOOP, changing, missing } from '@/keys';
      import five, * as all from './keys/all.js';
      const SIX = 'six';
      useFeature(RENAMED); useFeature(KEYS.cart.two); useFeature(Flag.Three); useFeature(Names.four);
      useFeature(five); useFeature(SIX); useFeature(all.KEYS.ONE);
      useFeature(LOOP); useFeature(changing); useFeature(missing); (SIX) => useFeature(SIX);
      export class Use { readonly KEYS = KEYS; }`,
    'src/pair.ts': `
      class Other { readonly key = 'other'; }
      @Component({ template: '<p *booleanFeatureFlag="key"></p>' }) class Own { readonly key = 'own'; }`,
    'src/use.html': `<p *booleanFeatureFlag="KEYS.tag"></p><p *booleanFeatureFlag="key()"></p>`,
    'src/Use.vue': `<script setup>import { KEYS } from './keys'</script><template><FeatureFlag :flag="KEYS.vue" /></template>`,
  });
  const { findings, computed } = await app.report('scan', 'flags.json', 'src');
  expect(findings.map(({ key }) => key).sort()).toEqual([
    'five',
    'four',
    'one',
    'one',
    'own',
    'six',
    'tag',
    'three',
    'two',
    'vue',
  ]);
  expect(computed.map(({ expression }) => expression)).toEqual(['key()', 'LOOP', 'changing', 'missing', 'SIX']);
});
