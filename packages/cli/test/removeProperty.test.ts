import * as halyardReact from 'halyard-flags/react';
import { createTestClient } from 'halyard-flags/testing';
import * as halyardVue from 'halyard-flags/vue';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import * as runtime from 'react/jsx-runtime';
import * as Vue from 'vue';
import { compileScript, parse } from 'vue/compiler-sfc';
import { renderToString } from 'vue/server-renderer';
import { workbench } from './halyard';
import { compareRuns, INPUTS, load, shown } from './removeBehaviour';
import { jsx, script, scriptFlags, VALUES, vue } from './removePrograms';

const { project, close } = workbench();
afterAll(close);
jest.setTimeout(600_000);

const clientWith = (value) => createTestClient({ f: value, g: true });

test('generated functions log and return the same after as before', async () => {
  const cleared = await compareRuns({
    project,
    make: script,
    extension: 'ts',
    values: VALUES.slice(1, 3),
    runs: 25,
    shared: (fallback) => ({ 'flags.ts': scriptFlags(fallback) }),
    async observe(source, value, read) {
      const flags = load(read('flags.ts'), { 'halyard-flags': { createClient: () => clientWith(value) } });
      const { run } = load(source, { './flags': flags });
      return INPUTS.map(([x, y]) => {
        const logged = [];
        const result = run(x, y, (...args) => (logged.push(args.map((each) => [typeof each, each])), args[1]));
        return { logged, result: [typeof result, result] };
      });
    },
  });
  expect(cleared).toBeGreaterThan(0.5);
});

test('generated React components render the same after as before', async () => {
  const cleared = await compareRuns({
    project,
    make: jsx,
    extension: 'tsx',
    runs: 25,
    values: VALUES.slice(0, 1),
    async observe(source, value) {
      const App = load(source, { 'halyard-flags/react': halyardReact, 'react/jsx-runtime': runtime }).default;
      const client = clientWith(value);
      return INPUTS.map(([x, y]) =>
        renderToStaticMarkup(createElement(halyardReact.FlagProvider, { client }, createElement(App, { x, y }))),
      );
    },
  });
  expect(cleared).toBe(1);
});

test('generated Vue files render the same after as before', async () => {
  const cleared = await compareRuns({
    project,
    make: vue,
    extension: 'vue',
    runs: 20,
    values: VALUES.slice(1, 2),
    async observe(source, value) {
      const { content } = compileScript(parse(source).descriptor, { id: 'app', inlineTemplate: true });
      const App = load(content, { 'halyard-flags/vue': halyardVue, vue: Vue }).default;
      const render = ([x, y]: unknown[]) =>
        renderToString(Vue.createSSRApp(App, { x, y }).use(halyardVue.createFlags(clientWith(value))));
      return (await Promise.all(INPUTS.map(render))).map(shown);
    },
  });
  expect(cleared).toBeGreaterThan(0.9);
});
