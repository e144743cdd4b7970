import { join, relative } from 'node:path';
import {
  addComponent,
  addImports,
  addPlugin,
  addRouteMiddleware,
  addServerHandler,
  addServerImports,
  addServerPlugin,
  addTemplate,
  addTypeTemplate,
  createResolver,
  defineNuxtModule,
  findPath,
} from 'nuxt/kit';
import type { Nuxt, NuxtModule } from 'nuxt/schema';
import { CONTEXT_ROUTE } from './runtime/contract';

/** The options under `halyard` in `nuxt.config`. */
export interface ModuleOptions {
  /** Whether `nuxt dev` shows the panel. Default: `true`. */
  devtools?: boolean | undefined;
}

const COMPOSABLES = [
  'useExperiment',
  'useFeature',
  'useFeatureIsOn',
  'useFeatureValue',
  'useFlagClient',
  'useFlagStatus',
];

/** Finds the app's two files. An app's own come before those of its layers. */
async function findFiles({ options }: Nuxt) {
  const layers = options._layers.map(({ config }) => config);
  const shared = await findPath(layers.map(({ rootDir }) => join(rootDir, 'flags.config')));
  if (!shared) {
    throw new Error(
      'halyard-flags/nuxt needs flags.config.ts beside nuxt.config.ts: `export default defineFlags({ backend })`.',
    );
  }
  const serverDirs = [options.serverDir, ...layers.map(({ rootDir }) => join(rootDir, 'server'))];
  const candidates = serverDirs.map((folder) => join(folder, 'flags.config'));
  // The server's file is looked for once, so `nuxt dev` starts again when it comes or goes.
  options.watch.push(`${candidates[0]}.ts`, `${candidates[0]}.js`);
  return { shared, server: await findPath(candidates) };
}

const halyard: NuxtModule<ModuleOptions> = defineNuxtModule<ModuleOptions>({
  meta: { name: 'halyard-flags', configKey: 'halyard', compatibility: { nuxt: '>=3.17' } },
  defaults: { devtools: true },

  async setup({ devtools }, nuxt) {
    const folder = createResolver(import.meta.url).resolve('./nuxt-runtime');
    const runtime = (name: string) => `${folder}/${name}.js`;
    const from = (source: string, ...names: string[]) => names.map((name) => ({ name, from: source }));
    const files = await findFiles(nuxt);

    let hasServer = true;
    nuxt.hook('nitro:init', ({ options }) => void (hasServer = !options.static));
    const settings = addTemplate({
      filename: 'halyard-settings.mjs',
      write: true,
      getContents: () => `export const serverKnowsUser = ${hasServer && !!files.server};\n`,
    });
    nuxt.options.alias['#halyard/settings'] = settings.dst;
    nuxt.options.alias['#halyard/config'] = files.shared;
    nuxt.options.build.transpile.push(folder);

    // Each plugin goes before those that were added earlier.
    if (devtools && nuxt.options.dev) addPlugin({ src: runtime('panelPlugin'), mode: 'client' });
    addPlugin({ src: runtime('browserPlugin'), mode: 'client' });
    addPlugin({ src: runtime('serverPlugin'), mode: 'server' });
    addComponent({ name: 'FeatureFlag', export: 'FeatureFlag', filePath: 'halyard-flags/vue' });
    addImports([
      ...from(runtime('composables'), ...COMPOSABLES),
      ...from(runtime('define'), 'defineFlags'),
      ...from(runtime('flagMiddleware'), 'flagMiddleware'),
      ...from(runtime('refreshFlagContext'), 'refreshFlagContext'),
      ...from(runtime('setFlagContext'), 'setFlagContext'),
    ]);
    addRouteMiddleware({ name: 'halyard', path: runtime('awaitRefresh'), global: true }, { prepend: true });
    // That entry's declarations give templates `$flags`.
    addTypeTemplate({ filename: 'types/halyard.d.ts', getContents: () => "import 'halyard-flags/vue';\n" });

    addServerPlugin(runtime('nitroPlugin'));
    addServerImports([
      ...from(runtime('define'), 'defineFlags', 'defineServerFlags'),
      ...from(runtime('getFlags'), 'getFlags'),
    ]);
    if (files.server) {
      addServerHandler({ route: CONTEXT_ROUTE, handler: runtime('contextRoute') });
      addServerHandler({ middleware: true, handler: runtime('linkMiddleware') });
    }
    nuxt.hook('nitro:config', (nitro) => {
      // Without a file of its own, the server lays the shared options over themselves.
      (nitro.alias ??= {})['#halyard/server-config'] = files.server ?? files.shared;
      // A rule for the whole site must not cache who the user is.
      (nitro.routeRules ??= {})[CONTEXT_ROUTE] = { cache: false, isr: false, prerender: false };
      ((nitro.externals ??= {}).inline ??= []).push(folder);
    });
    nuxt.hook('prepare:types', ({ tsConfig }) => {
      (tsConfig.include ??= []).push(relative(nuxt.options.buildDir, files.shared));
    });
  },
});

export default halyard;
