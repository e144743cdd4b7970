import { readdirSync, readFileSync } from 'node:fs';
import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const FOLDER = 'packages/cli/test/fixtures';
const KEY = 'AAECAwQFBgcICQoLDA0ODw==';
const names = readdirSync(FOLDER).filter((name) => name.includes('.'));
const app = project({
  ...Object.fromEntries(names.map((name) => [name, readFileSync(`${FOLDER}/${name}`)])),
  'app.js': "client.isOn('navigation'), client.isOn('checkout'), client.isOn('limits')",
});

test.each(names)('%s gives its values', async (name) => {
  const { stdout, code } = await app.run('eval', name, '-c', '{"id":"u1","country":"NO"}', '--decryption-key', KEY);
  expect(JSON.parse(stdout)).toEqual({ payments: true, navigation: true, checkout: 'one-page', limits: { seats: 5 } });
  expect(code).toBe(0);
});

test('the released flag files pass check with no warning', async () => {
  const files = ['flags.v1.yaml', 'flags.v1.jsonc', 'bareMap.v1.yaml', 'built.v1.json'];
  expect(await app.report('check', '--strict', ...files)).toEqual({ code: 0, ok: true, problems: [] });
});

test.each(['flags.v1.yaml', 'flags.v1.jsonc'])('%s builds the released payload, and its notes count', async (name) => {
  expect(JSON.parse((await app.run('build', name)).stdout)).toEqual(JSON.parse(app.read('built.v1.json')));
  const { findings } = await app.report('scan', name, 'app.js');
  expect(findings.map(({ message }) => message)).toEqual([
    '"navigation" (web-team) expired on 2020-01-31.',
    '"checkout" is marked as rolled out.',
  ]);
});
