// The parts of Nuxt that this module uses. An app has the real ones, and the tests in `packaging` run against those.

interface ImportMeta {
  readonly server: boolean;
  readonly prerender: boolean;
}

declare module 'nuxt/schema' {
  export interface RuntimeConfig {
    public: object;
    app: { baseURL: string };
  }
  interface TypeScriptConfig {
    include?: string[];
  }
  interface NitroConfig {
    alias?: Record<string, string>;
    externals?: { inline?: string[] };
    routeRules?: Record<string, object>;
  }
  export interface Nuxt {
    options: {
      dev: boolean;
      buildDir: string;
      serverDir: string;
      alias: Record<string, string>;
      watch: string[];
      build: { transpile: string[] };
      _layers: { config: { rootDir: string } }[];
    };
    hook(name: 'nitro:config', task: (config: NitroConfig) => void): void;
    hook(name: 'nitro:init', task: (nitro: { options: { static: boolean } }) => void): void;
    hook(name: 'prepare:types', task: (types: { tsConfig: TypeScriptConfig }) => void): void;
  }
  export type NuxtModule<Options> = (options: Options, nuxt: Nuxt) => unknown;
}

declare module 'nuxt/kit' {
  import type { Nuxt, NuxtModule } from 'nuxt/schema';

  type Import = { name: string; from: string };
  export function defineNuxtModule<Options>(definition: {
    meta: { name: string; configKey: string; compatibility: { nuxt: string } };
    defaults: Options;
    setup(options: Options, nuxt: Nuxt): Promise<void>;
  }): NuxtModule<Options>;
  export function createResolver(base: string): { resolve(...path: string[]): string };
  export function findPath(paths: string[]): Promise<string | null>;
  export function addPlugin(plugin: { src: string; mode: 'client' | 'server' }): void;
  export function addRouteMiddleware(
    middleware: { name: string; path: string; global: true },
    options: { prepend: true },
  ): void;
  export function addTypeTemplate(template: { filename: string; getContents(): string }): void;
  export function addImports(imports: Import[]): void;
  export function addComponent(component: { name: string; export: string; filePath: string }): void;
  export function addTemplate(template: { filename: string; write: true; getContents(): string }): { dst: string };
  export function addServerImports(imports: Import[]): void;
  export function addServerPlugin(path: string): void;
  export function addServerHandler(handler: { route?: string; middleware?: true; handler: string }): void;
}

declare module 'nuxt/app' {
  import type { H3Event } from 'h3';
  import type { RuntimeConfig } from 'nuxt/schema';
  import type { App } from 'vue';
  import type { RouteLocationNormalized, RouteLocationRaw } from 'vue-router';

  export interface NuxtApp {
    vueApp: App;
    isHydrating?: boolean;
    payload: { [name: string]: unknown; data: object; state: object; error?: unknown; serverRendered?: boolean };
    ssrContext?: { event: H3Event; noSSR: boolean; islandContext?: object; head: { push(entry: object): unknown } };
    hook(name: 'app:mounted', task: () => unknown): void;
    hook(name: 'app:rendered', task: (rendered: { renderResult?: { html: string } }) => unknown): void;
  }
  export type RouteMiddleware = (to: RouteLocationNormalized) => Promise<RouteLocationRaw | boolean | undefined>;
  export function defineNuxtPlugin(plugin: { name: string; enforce: 'pre'; setup(app: NuxtApp): unknown }): unknown;
  export function useNuxtApp(): NuxtApp;
  export function useRuntimeConfig(): RuntimeConfig;
}

declare module 'h3' {
  import type { IncomingMessage, ServerResponse } from 'node:http';

  export interface H3Event {
    node: { req: IncomingMessage; res: ServerResponse };
    path: string;
    headers: Headers;
    context: Record<string, unknown>;
  }
  export function defineEventHandler(handler: (event: H3Event) => unknown): unknown;
}

declare module 'nitropack/runtime' {
  import type { H3Event } from 'h3';
  import type { RuntimeConfig } from 'nuxt/schema';

  export interface NitroApp {
    hooks: {
      hook(name: 'request' | 'afterResponse', task: (event: H3Event) => unknown): void;
      hook(name: 'error', task: (error: Error, about: { event?: H3Event }) => unknown): void;
      hook(name: 'close', task: () => unknown): void;
    };
  }
  export function defineNitroPlugin(plugin: (nitro: NitroApp) => void): unknown;
  export function getRouteRules(event: H3Event): {
    isr?: unknown;
    prerender?: boolean;
    headers?: Record<string, string>;
  };
  export function useRuntimeConfig(): RuntimeConfig;
}

declare module '#halyard/settings' {
  /** Whether the app has a server that may know more of the user than the browser does. */
  export const serverKnowsUser: boolean;
}

declare module '#halyard/config' {
  const definition: unknown;
  export default definition;
}

declare module '#halyard/server-config' {
  const definition: unknown;
  export default definition;
}
