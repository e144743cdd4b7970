import { readFileSync } from 'node:fs';
import { until } from '../../../test-support/until';
import { workbench } from './halyard';
import { edit, stateOf } from './page';

const { project, close } = workbench();
afterAll(close);

const FLAGS = readFileSync('packages/cli/test/fixtures/environments/flags.v1.yaml', 'utf8');
const app = project({ 'flags.yaml': FLAGS, 'plain.yaml': 'environments: [a, b]\nx-ray: true\n' });
const served = async (url) => (await (await fetch(`${url}/api/features/any`)).json()).features;

test.each([
  ['staging', { navigation: false, checkout: 'one-page', 'debug-bar': true }],
  ['production', { navigation: true, checkout: 'express' }],
])('eval gives the values of %s', async (env, values) => {
  const { stdout, stderr } = await app.run('eval', 'flags.yaml', '--env', env, '-c', '{"id":"u1","plan":"pro"}');
  expect(JSON.parse(stdout)).toEqual(values);
  expect(stderr).not.toContain('flags.yaml');
});

test('a built payload holds nothing of the other environments, nor their groups', async () => {
  expect(JSON.parse((await app.run('build', 'flags.yaml', '--env', 'production')).stdout)).toEqual({
    savedGroups: { inline: ['u9'] },
    features: {
      navigation: { defaultValue: false, rules: [{ condition: { plan: 'pro' }, force: true }] },
      checkout: { defaultValue: 'classic', rules: [{ variations: ['classic', 'express'], weights: [0, 1] }] },
    },
  });
});

test('types covers every environment, and the declared context', async () => {
  expect((await app.run('types', 'flags.yaml', '--out', '-')).stdout).toContain(`
    flags: {
      checkout: "one-page" | "classic" | "express";
      "debug-bar": boolean;
      navigation: boolean;
    };
    context: {
      /** The account's id. */
      id: string;
      plan?: "free" | "pro" | undefined;
      account?: {
        seats?: number | undefined;
      } | undefined;
      tags?: readonly string[] | undefined;
    };`);
});

test.each([
  [['check', 'flags.yaml', '--env', 'stagin'], 'Did you mean "staging"?'],
  [['serve', 'flags.yaml', '--port', '0', '--env', 'prod'], 'It has "staging", "production".'],
  [['diff', 'plain.yaml', 'flags.yaml', '--env', 'qa'], 'flags.yaml has no environment "qa"'],
  [['types', 'plain.yaml', '--env', 'a'], 'It declares none'],
  [['build', 'flags.yaml'], 'Choose one with --env'],
])('%j is refused', async (args, words) => {
  expect(await app.run(...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(words) });
});

test('in a bare map, "environments" and "x-ray" are still flags', async () => {
  expect(JSON.parse((await app.run('eval', 'plain.yaml')).stdout)).toEqual({ environments: ['a', 'b'], 'x-ray': true });
});

test("one environment's mistake does not stop another's build", async () => {
  const broken = project({ 'flags.yaml': FLAGS.replace('testers } }, force: true', '$&, coverage: 50') });
  const results = await Promise.all(
    ['production', 'staging'].map((env) => broken.run('build', 'flags.yaml', '-e', env)),
  );
  expect(results.map(({ code }) => code)).toEqual([0, 1]);
});

test('serve gives apps one environment, and keeps it when a save drops its name', async () => {
  const own = project({ 'flags.yaml': FLAGS });
  const { url, output, stop } = await own.serve('flags.yaml', '--env', 'production');
  expect(await stateOf(url, '?env=staging')).toMatchObject({ env: 'staging', served: 'production' });
  expect(await edit(url, { env: 'qa', key: 'navigation', value: true })).toBe(400);
  own.replace('flags.yaml', 'features: {}\n');
  await until(() => output.stderr.includes('has no environment "production"'));
  expect(Object.keys(await served(url))).toEqual(['navigation', 'checkout']);
  await stop();
});

const YAML = [
  `environments: [dev, live]
features:
    a:
        defaultValue: false
        rules:
            - { condition: { plan: pro }, force: true, coverage: 0.1 } # slowly

    # About b
    b: { defaultValue: false }
    c:
        defaultValue: OFF
`,
  `environments: [dev, live]
features:
    a:
        defaultValue: false
        rules:
            - { condition: { plan: pro }, force: true, coverage: 0.1 } # slowly
        environments:
            live:
                defaultValue: true
            dev:
                defaultValue: false
                rules:
                    - condition: { plan: pro }
                      force: true
                      coverage: 0.75

    # About b
    b: { defaultValue: false, environments: { dev: { defaultValue: true } } }
    c:
        defaultValue: OFF
`,
];
const JSONC = [
  `{
  "environments": ["dev", "live"],
  "features": {
    "a": {
      "rules": [{ "force": true, "coverage": 0.1 }],
      "defaultValue": false // why
    },
    "b": { "defaultValue": false },
    "c": { "defaultValue": "OFF" }
  }
}`,
  `{
  "environments": ["dev", "live"],
  "features": {
    "a": {
      "rules": [{ "force": true, "coverage": 0.1 }],
      "defaultValue": false, // why
      "environments": {
        "live": {
          "defaultValue": true
        },
        "dev": {
          "defaultValue": false,
          "rules": [
            {
              "force": true,
              "coverage": 0.75
            }
          ]
        }
      }
    },
    "b": { "defaultValue": false, "environments": {"dev":{"defaultValue":true}} },
    "c": { "defaultValue": "OFF" }
  }
}`,
];

test.each([
  ['flags.yaml', YAML.map((text) => text.replaceAll('\n', '\r\n'))],
  ['flags.json', JSONC],
])('an edit of %s changes one environment, in the style of the file', async (name, [before, after]) => {
  const own = project({ [name]: before });
  const { url, stop } = await own.serve(name);
  for (const change of [
    { env: 'live', key: 'a', value: true },
    { env: 'dev', key: 'a', rule: 0, value: 0.5 },
    { env: 'dev', key: 'b', value: true },
    { env: 'dev', key: 'a', value: true },
    { env: 'dev', key: 'a', rule: 0, value: 0.75 },
    { env: 'dev', key: 'a', value: false },
  ]) {
    expect(await edit(url, change)).toBe(200);
  }
  expect(own.read(name)).toBe(after);
  expect(await served(url)).toMatchObject({ a: { defaultValue: false, rules: [{ coverage: 0.75 }] } });
  const lineOfWarning = after.slice(0, after.indexOf('OFF')).split('\n').length;
  expect((await stateOf(url)).problems).toEqual([expect.stringContaining(`${name}:${lineOfWarning}:`)]);
  await stop();
});
