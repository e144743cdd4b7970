import { existsSync } from 'node:fs';
import { GrowthBook } from '@growthbook/growthbook';
import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';
import { listen } from '../../../test-support/listen';
import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const KEY = Buffer.from('sixteen byte key').toString('base64');
const FLAGS = `
savedGroups: { staff: [insider] }
features:
  card:
    description: Secret plan
    owner: payments
    category: release
    defaultValue: { description: Shown, owner: Shown }
    rules: [{ condition: { id: { $inGroup: staff } }, force: { owner: Grüße } }]
`;

test("leaves out the team's notes, and keeps fields of the same names in values", async () => {
  const app = project({ 'flags.yaml': FLAGS });
  expect((await app.run('build', 'flags.yaml', '--out', 'public/flags.json')).code).toBe(0);
  expect(JSON.parse(app.read('public/flags.json'))).toEqual({
    savedGroups: { staff: ['insider'] },
    features: { card: { defaultValue: { description: 'Shown', owner: 'Shown' }, rules: [expect.anything()] } },
  });
});

test("an encrypted payload opens in our client, in GrowthBook's SDK and in the command", async () => {
  const app = project({ 'flags.yaml': FLAGS });
  const { stdout } = await app.run('build', 'flags.yaml', '--encrypt', KEY);
  expect(stdout).not.toMatch(/"card"|insider/);
  const cdn = await listen((_, response) => response.end(stdout));
  const context = { id: 'insider' };

  const client = createClient({ backend: growthbook({ url: cdn.url, decryptionKey: KEY }), context });
  await client.ready();
  await client.close();
  const sdk = new GrowthBook({ apiHost: cdn.url, attributes: context, decryptionKey: KEY });
  await sdk.init({ payload: JSON.parse(stdout) });
  expect([client.getValue('card', {}), sdk.getFeatureValue('card', {})]).toEqual([
    { owner: 'Grüße' },
    { owner: 'Grüße' },
  ]);

  expect((await app.run('eval', cdn.url)).stderr).toContain('is encrypted. Pass --decryption-key');
  app.env.HALYARD_KEY = KEY;
  expect((await app.run('eval', cdn.url, 'card', '-c', JSON.stringify(context))).stdout).toBe('{"owner":"Grüße"}\n');
  await cdn.close();
});

test('--encrypt before the file takes its key from the environment', async () => {
  const app = project({ 'flags.yaml': FLAGS });
  app.env.HALYARD_KEY = KEY;
  expect(JSON.parse((await app.run('build', '--encrypt', 'flags.yaml')).stdout)).toHaveProperty('encryptedFeatures');
});

test.each([
  [['--encrypt', 'flags.yaml', '--out', 'out.json'], 2, '--encrypt needs a key'],
  [['--encrypt', KEY, '--out', 'out.json'], 2, 'Name the flag file'],
  [['bad.yaml', '--out', 'out.json'], 1, 'bad.yaml:2:1: error'],
  [['flags.yaml', '--out', 'out.json', '--encrypt'], 2, '--encrypt needs a key'],
  [['flags.yaml', '--out', 'out.json', '--encrypt', 'password'], 2, '16 bytes in base64'],
  [['flags.yaml', '--out', './flags.yaml'], 2, 'is the flag file itself'],
])('%j writes nothing', async (args, code, words) => {
  const app = project({ 'flags.yaml': FLAGS, 'bad.yaml': 'a: 1\na: 2\n' });
  expect(await app.run('build', ...args)).toMatchObject({ code, stderr: expect.stringContaining(words) });
  expect([existsSync(app.path('out.json')), app.read('flags.yaml')]).toEqual([false, FLAGS]);
});
