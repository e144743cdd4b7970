import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

/** Its flags are the `maybe-`, `dead-` and `live-` keys in its files, and those in `more`. */
async function expectVerdicts(files, more = []) {
  const keys = [...new Set([...JSON.stringify(files).match(/\b(maybe|dead|live)-[a-z]+(-[a-z]+)*/g), ...more])];
  const app = project({ ...files, 'own.json': Object.fromEntries(keys.map((key) => [key, 'value'])) });
  const { findings, possiblyUsed } = await app.report('scan', 'own.json');
  expect(findings.map(({ code, key }) => `${code} ${key}`)).toEqual(
    keys.filter((key) => key.includes('dead')).map((key) => `unused ${key}`),
  );
  expect(possiblyUsed.map(({ key }) => key)).toEqual(keys.filter((key) => key.includes('maybe')));
}

test('a key that stands as text wherever source may be is possibly used, and no other', () =>
  expectVerdicts(
    {
      'package.json': {},
      '.gitignore': '/out/\n',
      'src/a.tsx': `
        import styles from './dead-import';
        type Key = 'dead-type'; // 'dead-comment'
        useFeature('live-read'); theirs('maybe-call'); go('/?flag=maybe-query'); all['maybe-field'];
        localFlags({ 'dead-definition': true });
        <p className="dead-class" data-if="maybe-attribute">dead-prose</p>;`,
      'src/flow.js': `const a = <T>(key: ?string) => theirs('maybe-flow');`,
      'src/A.vue': `<template><p v-flag="'maybe-vue'" /><!-- dead-vue --></template><style>.dead-style {}</style>`,
      'src/B.vue': `<template lang="pug">\nGate(name="maybe-pug")\n</template>`,
      'src/a.svelte': `{#if on('maybe-svelte')}{/if} <!-- dead-svelte -->`,
      'src/a.astro': `---\nconst a = on('maybe-astro');\n---`,
      'src/a.mdx': '<Gate name="maybe-mdx" />\n```\ndead-sample\n```',
      'src/menu.json': [{ needs: 'maybe-json' }],
      'src/dist/a.ts': `useFeature('maybe-dist')`,
      'src/flags.gen.d.ts': `interface Flags { 'dead-declared': boolean }`,
      'api/a.py': `# dead-python\nif on("maybe-python"): pass`,
      'index.html': `<script>on('maybe-page')</script>`,
      '.storybook/preview.ts': `useFeature('maybe-hidden')`,
      'build/plugin.js': `useFeature('maybe-build')`,
      'build/bundle.js': `useFeature('dead-bundle')\n//# sourceMappingURL=bundle.js.map`,
      'out/a.js': `useFeature('dead-ignored')`,
      'dist/a.js': `useFeature('dead-dist')`,
      '.next/a.js': `useFeature('dead-cache')`,
      'README.md': 'We had dead-readme, and `<Gate name="dead-inline">`.',
      'public/payload.json': { features: { 'dead-built': { defaultValue: 1, rules: [{ key: 'dead-built' }] } } },
      'flags.staging.yaml': 'dead-copy: true',
    },
    ['dead-cl'],
  ));

test('a key that code puts together or respells is possibly used', () =>
  expectVerdicts(
    {
      'a.ts': `
        export const useShop = (name) => useFeature(\`shop.\${name}\`);
        useShop('cart'); useFeature('live-read'); theirs(\`maybe_\${season}\`);
        const all = new Proxy({}, { get: (_, name) => client.isOn(kebab(name)) });
        all.maybeCamelCase;
        theirFlag(\`\${area}-maybe\`);
        click(\`\${id}-other\`);`,
      'a.svelte': `{useShop('maybe')}`,
    },
    ['shop.cart', 'shop.maybe', 'shop.dead', 'maybe_summer', 'maybe-camel-case', 'cart-maybe', 'dead-other'],
  ));

test('an entry in a list of keys is unused only if nothing can reach it', () =>
  expectVerdicts({
    'keys.ts': `
      export enum Closed { Read = 'live-enum', Passed = 'maybe-passed', InView = 'maybe-view', Old = 'dead-enum' }
      export const OBJECT = Object.freeze({ read: 'live-object', stale: 'dead-object' } as const);
      export const OPEN = { read: 'live-open', listed: 'maybe-listed' };
      export const NEVER_READ = { lone: 'maybe-lone' };
      export const ONE = 'live-constant', TWO = 'dead-constant';`,
    'a.ts': `
      import { Closed, OBJECT, OPEN, ONE } from './keys';
      useFeature(Closed.Read); useFeature(OBJECT.read); useFeature(OPEN.read); useFeature(ONE);
      theirs(Closed.Passed as Closed, OPEN);`,
    'a.svelte': '{on(Closed.InView)}',
  }));

test("LaunchDarkly's fields are reads, and a second service's keys are not unknown", async () => {
  const app = project({
    'flags.yaml': 'new-nav: a\nown-hook: a\nold-nav: a\n',
    'hook.ts': `import { useFlags as useAll } from 'launchdarkly-react-client-sdk';
      export const useFlags = () => ({ ...useAll(), ...mocks });
      const { newNav, newNaw } = useAll();`,
    'a.ts': `import posthog from 'posthog-js'; import { useFlags } from './hook';
      const flags = useFlags(); flags.ownHook; flags.mocked; posthog.isFeatureEnabled('elsewhere');`,
  });
  const { findings, possiblyUsed } = await app.report('scan', 'flags.yaml');
  expect([findings.map(({ code, key }) => `${code} ${key}`), possiblyUsed]).toEqual([
    ['unknown newNaw', 'unused old-nav'],
    [],
  ]);
});

test('possibly used is printed with its place, and is no finding', async () => {
  const app = project({ 'flags.yaml': 'banner: true\n', 'app.js': "theirs('banner')" });
  expect(await app.run('scan', 'flags.yaml', '--ci')).toEqual({
    code: 0,
    stderr: '',
    stdout: 'app.js:1:9: possibly used: "banner"\n\nNo findings in 1 file.\n',
  });
});
