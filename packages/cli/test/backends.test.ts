import { listen } from '../../../test-support/listen';
import { readFlagFile } from '../src/file/flagFile';
import { declaration } from '../src/types/declaration';
import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const FLAGD = `$schema: https://flagd.dev/schema/v0/flags.json
flags:
  banner: { state: ENABLED, variants: { on: true, off: false }, defaultVariant: 'off' }
  theme:
    state: ENABLED
    variants: { day: light, night: dark }
    defaultVariant: day
    targeting: { if: [{ $ref: pro }, night, null] }
$evaluators:
  pro: { '==': [{ var: plan }, pro] }
`;
const variant = (type, value) => ({ name: 'v', enabled: true, payload: { type, value } });
const OFREP = {
  flags: [
    { key: 'banner', value: true, reason: 'STATIC' },
    { key: 'limits', value: { max: 1 }, reason: 'SPLIT', variant: 'a' },
    { key: 'broken', errorCode: 'PARSE_ERROR' },
  ],
};
const UNLEASH = {
  toggles: [
    { name: 'banner', enabled: true, variant: { name: 'disabled', enabled: false } },
    { name: 'size', enabled: true, variant: variant('number', '5') },
    { name: 'theme', enabled: true, variant: { name: 'dark', enabled: true } },
  ],
};
const app = project({
  'flagd.yaml': FLAGD,
  'operator.yaml': `kind: FeatureFlag\nspec:\n  flagSpec:\n${FLAGD.replace(/^/gm, '    ')}`,
  'manifest.json': {
    flags: {
      size: { flagType: 'integer', defaultValue: 1, description: 'Rows' },
      limits: {
        flagType: 'object',
        defaultValue: {},
        schema: {
          type: 'object',
          required: ['max'],
          properties: { max: { type: 'integer' }, tags: { type: 'array', items: { type: 'string' } } },
        },
      },
    },
  },
  'ofrep.json': OFREP,
  'unleash.json': UNLEASH,
  'export.json': {
    version: 2,
    features: [
      { name: 'banner', enabled: false, strategies: [] },
      { name: 'limits', enabled: true, strategies: [{ variants: [variant('json', '{"max":1}')] }] },
    ],
  },
  'novi.json': [{ name: 'banner', status: false }],
  'posthog.json': {
    errorsWhileComputingFlags: false,
    flags: { banner: { key: 'banner', enabled: true }, theme: { key: 'theme', enabled: true, variant: 'dark' } },
  },
  'ld.json': { flags: { theme: { on: true, variations: ['a', 'b'], fallthrough: { variation: 0 } } }, segments: {} },
  'ld-results.json': { size: { value: 5, variation: 0, flagVersion: 3 } },
  'ours.json': { flags: [{ key: 'de', value: 'Germany' }], toggles: { a: true } },
  'app.js': "client.isOn('theme')",
});
const membersOf = (text) => /flags: \{\n([^]*)\n {4}\};/.exec(text)[1].trim().replace(/\s+/g, ' ');

test.each([
  ['flagd.yaml', 'banner: boolean; theme: "light" | "dark";'],
  ['operator.yaml', 'banner: boolean; theme: "light" | "dark";'],
  ['manifest.json', 'limits: { max: number; tags?: string[] }; /** Rows */ size: number;'],
  ['export.json', 'banner: boolean; limits: { max: number };'],
  ['novi.json', 'banner: boolean;'],
  ['posthog.json', 'banner: boolean; theme: unknown;'],
  ['ld.json', 'theme: "a" | "b";'],
  ['ld-results.json', 'size: number;'],
  ['ours.json', 'flags: Array<{ key: string; value: string }>; toggles: { a: boolean };'],
])('types reads %s', (name, members) => {
  expect(membersOf(declaration(readFlagFile(app.path(name))))).toBe(members);
});

test('scan reports a flag at its place in a flagd file, and eval follows its targeting', async () => {
  expect((await app.report('scan', 'flagd.yaml', 'app.js')).findings).toMatchObject([
    { code: 'unused', key: 'banner', line: 3, column: 3 },
  ]);
  const { stdout } = await app.run('eval', 'flagd.yaml', '-c', '{"plan":"pro"}');
  expect(JSON.parse(stdout)).toEqual({ banner: false, theme: 'dark' });
});

test.each([
  [['check', 'flagd.yaml'], 'a flagd file'],
  [['build', 'manifest.json'], 'an OpenFeature manifest'],
  [['eval', 'ofrep.json'], 'an OFREP reply'],
  [['serve', 'unleash.json', '--port', '0'], 'an Unleash reply'],
  [['diff', 'ours.json', 'flagd.yaml'], 'a flagd file'],
])('%j is refused', async (args, name) => {
  expect(await app.run(...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(`is ${name}`) });
});

test('asks a service as its protocol wants, and gives the headers to no other origin', async () => {
  const leaked = [];
  const other = await listen(({ headers }, response) => {
    leaked.push(headers['x-api-key']);
    response.end(JSON.stringify(UNLEASH));
  });
  const service = await listen(({ url, method, headers }, response) => {
    if (headers['x-api-key'] !== 'a:b') response.writeHead(401).end();
    else if (url === '/api/frontend') response.writeHead(302, { location: other.url }).end();
    else if (method === 'POST') response.end(JSON.stringify(OFREP));
    else response.writeHead(405).end();
  });
  const types = (path, header) => app.run('types', service.url + path, '--out', '-', '--header', header);
  const [ofrep, unleash, wrong, malformed] = await Promise.all([
    types('/ofrep/v1/evaluate/flags', 'X-API-Key: a:b'),
    types('/api/frontend', 'X-API-Key: a:b'),
    types('/api/frontend', 'X-API-Key: secret'),
    types('/api/frontend', 'secret'),
  ]);
  await Promise.all([service.close(), other.close()]);
  expect(membersOf(ofrep.stdout)).toBe('banner: boolean; broken: unknown; limits: { max: number };');
  expect(membersOf(unleash.stdout)).toBe('banner: boolean; size: number; theme: string;');
  expect(unleash.stderr).toContain('may leave out flags');
  expect(leaked).toEqual([undefined]);
  expect([wrong.code, malformed.code]).toEqual([2, 2]);
  expect(wrong.stderr + malformed.stderr).toMatch(/^(?![^]*secret).*401.*--header[^]*a name, a colon and a value/);
});
