import { placeOf, workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

/** The flag file is empty, so every read shows as an unknown key. A key that starts with `r-` must be found, and no other. */
async function expectReads(files, { roots = [], computed = [] } = {}) {
  const report = await project({ ...files, 'flags.json': {} }).report('scan', 'flags.json', ...roots);
  const expected = Object.entries(files).flatMap(([file, text]) =>
    Array.from(
      String(text).matchAll(/['"`](r-[\w-]+)/g),
      ([quoted, key]) => `${file}:${placeOf(text, quoted).split(':')[0]} ${key}`,
    ),
  );
  expect(report.findings.map(({ file, line, key }) => `${file}:${line} ${key}`).sort()).toEqual(expected.sort());
  expect(report.computed.map(({ expression }) => expression)).toEqual(computed);
  expect(report.skipped).toEqual([]);
}

test('follows hooks, functions, services and components', () =>
  expectReads(
    {
      'client.ts': `import { createClient } from 'halyard-flags'; export const app = createClient({});`,
      'toggles.tsx': `
        import { FeatureFlag, useFeatureIsOn, useFeatureValue, useFlagClient } from 'halyard-flags/react';
        import { app } from './client';
        export { useFeatureIsOn as useOn } from 'halyard-flags/react';
        export const useToggle = (name) => useFeatureIsOn(name);
        export const useSame = useFeatureIsOn;
        export const bound = app.isOn.bind(app);
        export const useRest = (...all) => useFeatureValue(...all);
        export function second(label: string, key: string): boolean;
        export function second(label, key) { const name = key; return app.isOn(name); }
        export const useOptions = ({ id: key, label }) => useToggle(key);
        export const any = (...keys) => keys.some((key) => app.isOn(key));
        export const toggles = { has(key) { return app.isOn(key); }, lacks(key) { return !this.has(key); } };
        class Base { check(key) { return app.isOn(key); } }
        export class Service extends Base { static quick = (key) => app.isOn(key); }
        export const makeHook = (key) => () => useToggle(key);
        export function useChecker() { const client = useFlagClient(); return useCallback((key) => client.isOn(key), []); }
        export const Gate = memo(({ name, children }) => (useToggle(name) ? children : null));
        export const Spread = (props) => <FeatureFlag {...props} />;
        const Context = createContext(null);
        export const Provider = () => <Context.Provider value={{ allows: (key) => app.isOn(key) }} />;
        export const useAccess = () => useContext(Context);
        export function loop(key, again) { return again ? loop(key) : app.isOn(key); }
        export function sorting(name) { return name.startsWith('role:') ? hasRole(name) : app.isOn(name); }
        export function changing(name) { name = name.toLowerCase(); return app.isOn(name); }`,
      'useLab/index.js': `import { useToggle } from '../toggles'; export default function (key) { return useToggle(key); }`,
      'barrel.ts': `export * from './toggles'; export { default as useTrial } from './useLab';`,
      'old.cjs': `const { app } = require('./client'); exports.legacy = function (key) { return app.isOn(key); };`,
      'a.tsx': `
        import { useToggle as useIt, useOn, useSame, bound, useRest, second, useOptions, any, toggles } from './barrel';
        useIt('r-hook'); useOn('r-exported'); useSame('r-same'); bound('r-bound'); useRest('r-rest', 'fallback');
        second('label', 'r-second'); useOptions({ label: 'label', id: 'r-option' }); any('r-one', 'r-two');
        toggles.lacks('r-method'); useIt(unknowable);`,
      'b.tsx': `
        import * as all from './barrel';
        import { Service, makeHook, useChecker, Gate, Spread, useAccess, loop, sorting, changing } from './barrel';
        new Service().check('r-inherited'); Service.quick('r-static'); (given: Service) => given.check('r-typed');
        makeHook('r-curried'); all.useToggle('r-namespace'); loop('r-recursive'); sorting('role:admin'); changing('UP');
        const ask = useChecker(); ask('r-returned');
        const { allows } = useAccess(); allows('r-context');
        export default () => <Gate name="r-prop" title="title"><Spread flag="r-spread" /></Gate>;`,
      'c.js': `import useAnyName from './useLab'; useAnyName('r-default');`,
      'd.js': `import { useTrial } from './barrel'; useTrial('r-barrel');`,
      'e.cjs': `const { legacy } = require('./old.cjs'); legacy('r-require');`,
      'unrelated.ts': `const useToggle = (state) => useState(state); useToggle('open'); form.check('field');`,
    },
    { computed: ['unknowable', 'name'] },
  ));

test('follows the services, pipes, directives, components and routes of Angular', () =>
  expectReads(
    {
      'flags.ts': `
        import { FeatureFlagService, injectFeature } from 'halyard-flags/angular';
        @Injectable() export class Toggles {
          constructor(private readonly inner: FeatureFlagService) {}
          on$(key: string) { return this.inner.getBooleanDetails(key, false); }
        }
        @Pipe({ name: 'toggle' }) export class TogglePipe {
          toggles = inject(Toggles);
          transform(key: string) { return this.toggles.on$(key); }
        }
        @Directive({ selector: '[appIf]' }) export class If {
          private key = '';
          @Input() set appIf(key: string) { this.key = key; }
          constructor(private toggles: Toggles) {}
          ngOnInit() { this.toggles.on$(this.key); }
        }
        @Component({ selector: 'app-lab', template: '' }) export class Lab {
          key = input.required<string>({ alias: 'trial' });
          feature = injectFeature(this.key);
        }
        @Component({ selector: 'app-box', template: '<p *booleanFeatureFlag="name"></p>' }) export class Box { @Input() name; }
        export const guard = (route) => inject(Toggles).on$(route.data['flag']);`,
      'routes.ts': `
        export const routes = [{ path: 'a', canActivate: [guard], data: { flag: 'r-route', title: 'title' } }];
        export const countries = [{ flag: 'france' }];`,
      'page.ts': `
        import { Toggles } from './flags';
        @Component({ templateUrl: './view.html' }) export class Page { toggles = inject(Toggles); }`,
      'view.html': `
        <p *appIf="'r-directive'">{{ 'r-pipe' | toggle | async }} {{ 'text' | translate }}</p>
        <app-lab trial="r-signal" /> <app-box [name]="'r-input'" /> <app-other name="other" />
        @if (toggles.on$('r-service') | async) {}`,
    },
    { computed: [`route.data['flag']`] },
  ));

test("follows Vue's components and Nuxt's auto-imports", () =>
  expectReads({
    'composables/useToggle.ts': `export const useToggle = (name) => useFeatureIsOn(() => toValue(name));`,
    'composables/use-lab.ts': `export default function (name) { return useToggle(name); }`,
    'components/lab/Gate.vue': `
      <script setup>defineProps(['flagName'])</script>
      <template><FeatureFlag :flag="flagName"><slot /></FeatureFlag></template>`,
    'parts/Setup.vue': `<script setup lang="ts">const props = defineProps<{ name: string }>(); useToggle(toRef(props, 'name'))</script>`,
    'parts/Options.vue': `<script>export default { props: ['name'], computed: { on() { return this.$flags.isOn(this.name) } } }</script>`,
    'pages/index.vue': `
      <script setup>
      import Renamed from '~/parts/Setup.vue';
      useToggle('r-auto'); useLab('r-default');
      definePageMeta({ middleware: flagMiddleware('r-middleware') });
      </script>
      <template><LabGate flag-name="r-nested" /><renamed :name="'r-renamed'" /><Options name="r-options" /></template>`,
    'server/api/a.ts': `export default async (event) => (await getFlags(event)).getValue('r-nitro', 1);`,
  }));

test('knows the reads of the server and Next entries', () =>
  expectReads({
    'set-up.ts': `
      import { createFlags } from 'halyard-flags/next';
      import { createFlagServer } from 'halyard-flags/server';
      export const { getFlags, FeatureFlag, precompute } = createFlags({});
      export const server = createFlagServer({});`,
    'page.tsx': `
      import { getFlags, FeatureFlag, precompute, server } from './set-up';
      const mine = await getFlags(), theirs = await server.forRequest(request);
      mine.getValue('r-next', 1); theirs.peek('r-request'); theirs.forPage(['r-page']);
      precompute({ keys: ['r-static'], paths: ['/pricing'] });
      export default () => <FeatureFlag flag="r-gate" />;`,
  }));

test("knows the vendors' reads", () =>
  expectReads({
    'openfeature.tsx': `
      import { FeatureFlag, OpenFeature, useFlag, useStringFlagValue } from '@openfeature/react-sdk';
      const api = OpenFeature.getClient();
      api.getBooleanValue('r-of-client', false); useFlag('r-of-hook', 1); useStringFlagValue('r-of-typed', 'fallback');
      <FeatureFlag flagKey="r-of-gate" />;`,
    'growthbook.tsx': `
      import { IfFeatureEnabled, useGrowthBook } from '@growthbook/growthbook-react';
      useGrowthBook().evalFeature('r-gb-client'); <IfFeatureEnabled feature="r-gb-gate" />;`,
    'unleash.ts': `
      import { useVariant } from '@unleash/proxy-client-react'; import { UnleashClient } from 'unleash-proxy-client';
      useVariant('r-unleash-hook'); new UnleashClient({}).isEnabled('r-unleash'); button.isEnabled('other');`,
    'posthog.tsx': `
      import ph from 'posthog-js'; import { PostHogFeature, useFeatureFlagEnabled } from 'posthog-js/react';
      ph.getFeatureFlag('r-ph'); useFeatureFlagEnabled('r-ph-hook'); <PostHogFeature flag="r-ph-gate" />; ph.capture('event');`,
    'launchdarkly.ts': `
      import * as LD from 'launchdarkly-js-client-sdk';
      LD.initialize('id', {}).variation('r-ld', false); (given: LD.LDClient) => given.boolVariation('r-ld-typed', false);`,
    'statsig.ts': `
      import { useGateValue, useStatsigClient } from '@statsig/react-bindings'; import Statsig from 'statsig-node';
      const { client } = useStatsigClient();
      useGateValue('r-gate'); client.getExperiment('r-experiment').get('parameter', 1); Statsig.checkGate(user, 'r-server');
      client.checkGate('r-options', options);`,
    'amplitude.ts': `import { Experiment } from '@amplitude/experiment-js-client'; Experiment.initialize('key').variant('r-amplitude');`,
    'firebase.ts': `import { getValue } from 'firebase/remote-config'; getValue(config, 'r-firebase').asBoolean();`,
  }));

test('finds wrappers by baseUrl, by inherited paths and in the other packages of a monorepo', () =>
  expectReads(
    {
      'package.json': { workspaces: ['apps/*', 'packages/*'] },
      'tsconfig.base.json': { compilerOptions: { paths: { '@lib/*': ['./libs/*/src/index.ts'] } } },
      'libs/lab/src/index.ts': `export const useLab = (key) => useFeature(key); useFeature('outside-the-roots');`,
      'packages/flags/package.json': { name: '@shop/toggles', exports: { '.': './dist/index.js' } },
      'packages/flags/src/index.ts': `export * from './hook.js';`,
      'packages/flags/src/hook.ts': `export const useShared = (key) => useFeature(key);`,
      'apps/web/package.json': { imports: { '#own/*': './src/own/*.ts' } },
      'apps/web/tsconfig.json': { compilerOptions: { baseUrl: 'src' } },
      'apps/web/src/own/a.ts': `export const useA = (key) => useFeature(key), useB = (key) => useFeature(key);`,
      'apps/web/src/page.ts': `
        import { useShared } from '@shop/toggles'; import { useLab } from '@lib/lab';
        import { useA } from 'own/a'; import { useB } from '#own/a';
        useShared('r-package'); useLab('r-paths'); useA('r-base-url'); useB('r-imports');`,
    },
    { roots: ['apps/web'] },
  ));

test('takes keys from descriptors, tables and templates', async () => {
  const app = project({
    'flags.json': {},
    'a.tsx': `
      class Descriptor { readonly id: string; constructor(id, fallback) { this.id = id; } }
      const define = (key, fallback) => ({ key, fallback });
      const made = new Descriptor('class', 'no'), defined = define('factory', 'no'), unread = define('unread');
      const useDescribed = (flag) => useFeatureValue(flag.key ?? flag.id, flag.fallback);
      const useMade = (flag) => useFeature(flag.id);
      useMade(made); useDescribed(defined);
      const routes = [{ path: '/a', needs: 'table' }, { path: '/b' }, ...[{ needs: 'spread' }]];
      routes.filter((route) => !route.needs || client.isOn(route.needs));
      for (const key of Object.values({ a: 'values' })) client.isOn(key);
      const KEYS = { short: 'looked-up', other: 'not-looked-up' };
      const useShort = (name) => useFeature(KEYS[name]), useScoped = (name) => useFeature(\`shop.\${name}\`);
      const useJoined = (name) => useFeature(['team', name].join(':'));
      class Old extends Component { render() { return client.isOn(this.props.name); } }
      <Old name="props" />; useJoined('red');
      useShort('short'); useScoped('cart');
      [{ kind: 'role', name: 'admin' }].map((item) => item.kind === 'flag' && client.isOn(item.name));`,
  });
  const { findings, computed } = await app.report('scan', 'flags.json');
  expect(findings.map(({ key }) => key).sort()).toEqual([
    'class',
    'factory',
    'looked-up',
    'props',
    'shop.cart',
    'spread',
    'table',
    'team:red',
    'values',
  ]);
  expect(computed).toEqual([]);
});
