import { readFileSync } from 'node:fs';
import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { transformSync } from '@swc/core';
import { localFlags } from 'halyard-flags';
import type { H3Event } from 'h3';
import type { NitroFlags } from '../src/runtime/contract';

const RUNTIME = join(__dirname, '../src/runtime');
const FLAGS = { plan: { defaultValue: 'free', rules: [{ condition: { id: 'ann' }, force: 'pro' }] } };
const RULES = { '/cdn': { headers: { 'cache-control': 'public, s-maxage=600' } } };

/** Runs the plugin with what Nuxt makes as it builds. Jest cannot load its `import.meta`. */
function startPlugin() {
  const made = {
    '#halyard/config': { backend: localFlags(FLAGS) },
    '#halyard/server-config': { context: ({ event }) => ({ id: event.headers.get('x-user') }) },
    'nitropack/runtime': {
      defineNitroPlugin: (plugin) => plugin,
      getRouteRules: ({ node }) => RULES[node.req.url] ?? {},
      useRuntimeConfig: () => ({}),
    },
  };
  const source = readFileSync(join(RUNTIME, 'nitroPlugin.ts'), 'utf8').replace('import.meta.prerender', 'false');
  const { code } = transformSync(source, {
    jsc: { parser: { syntax: 'typescript' }, target: 'es2022' },
    module: { type: 'commonjs' },
  });
  const load = (name: string) => made[name] ?? jest.requireActual(name.startsWith('.') ? join(RUNTIME, name) : name);
  const exported = {} as { default(nitro: object): void };
  new Function('require', 'exports', code)(load, exported);
  const hooks = new Map();
  exported.default({ hooks: { hook: (name, listener) => hooks.set(name, listener) } });

  function receive(url: string, headers: IncomingMessage['headers']) {
    const req = Object.assign(new IncomingMessage(new Socket()), { url, method: 'GET', headers: { ...headers } });
    const node = { req, res: new ServerResponse(req) };
    const event = { node, headers: new Headers(headers as never), context: {} } as unknown as H3Event;
    hooks.get('request')(event);
    const context = event.context as { halyard: NitroFlags; cache?: object };
    const plan = async () => (await context.halyard.read(event)).getValue('plan', 'none');
    return { event, context, plan, headers: req.headers, render: () => context.halyard.followSubrequests(event) };
  }
  return { receive, close: hooks.get('close') };
}

let nitro: ReturnType<typeof startPlugin>;
beforeEach(() => void (nitro = startPlugin()));
afterEach(() => nitro.close());

test("a cached handler is anonymous, though server middleware has read the visitor's flags", async () => {
  const { context, plan } = nitro.receive('/api/plan', { 'x-user': 'ann' });
  const inMiddleware = await plan();
  // Nitro's cache says so on the context that all views of the event share.
  context.cache = {};
  expect([inMiddleware, await plan()]).toEqual(['pro', 'free']);
});

test.each([
  ['/cdn', 'free'],
  ['/account', 'pro'],
])('a request that the page %s makes gets the plan "%s"', async (path, expected) => {
  const page = nitro.receive(path, { 'x-user': 'ann' });
  page.render();
  expect(await nitro.receive('/api/plan', page.headers).plan()).toBe(expected);
});

test("a visitor cannot pass for a shared page's request", async () => {
  nitro.receive('/cdn', {}).render();
  expect(await nitro.receive('/api/plan', { 'x-user': 'ann', 'x-halyard-page': 'shared' }).plan()).toBe('pro');
});

test.each([
  [{ id: 'ann' }, 'pro', 'private'],
  [{ locale: 'de' }, 'free', 'public, s-maxage=600'],
  [null, 'free', 'public, s-maxage=600'],
  ['pending', 'free', 'public, s-maxage=600'],
])('a page for a CDN whose state names %j has the plan "%s", and is "%s"', async (user, plan, control) => {
  const { event, context } = nitro.receive('/cdn', {});
  event.node.res.setHeader('cache-control', 'public, s-maxage=600');
  const flags = await context.halyard.readFor(event, user as never);
  expect([flags.getValue('plan', 'none'), event.node.res.getHeader('cache-control')]).toEqual([plan, control]);
});
