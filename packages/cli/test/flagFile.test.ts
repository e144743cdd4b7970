import { placeOf, utf16, workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const YAML = `# Flags
base: &base { defaultValue: Grüße 🚩 }
copy: { <<: *base }
country: NO
day: 2030-01-31
text: |
  one
  two
`;
const JSONC = `// Flags
{
  "base": "Grüße 🚩", /* twice */ "copy": "Grüße 🚩",
  "country": "NO", "day": "2030-01-31", "text": "one\\ntwo\\n",
}`;
const VALUES = { base: 'Grüße 🚩', copy: 'Grüße 🚩', country: 'NO', day: '2030-01-31', text: 'one\ntwo\n' };

test.each([
  ['flags.yaml', YAML],
  ['mark and CRLF.YML', `\ufeff${YAML.replaceAll('\n', '\r\n')}`],
  ['utf-16.yaml', utf16(`\ufeff${YAML}`)],
  ['directive.yaml', `%YAML 1.1\n---\n${YAML}`],
  ['my flags/mark.JSON', `\ufeff${JSONC}`],
  ['big-endian.json', utf16(`\ufeff${JSONC}`).swap16()],
  ['utf-16 with no mark or extension', utf16(JSONC)],
])('reads %s', async (name, content) => {
  const { stdout } = await project({ [name]: content }).run('eval', name);
  expect(JSON.parse(stdout)).toEqual(VALUES);
});

const nested = (levels) => '['.repeat(levels) + ']'.repeat(levels);
const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');

test('names the place, the cause and a fix of what cannot be read', async () => {
  const cases = {
    'comma.json': ['{\n  "a": 1\n  "b": 2\n}', '"b"', /comma is missing.*Add one/],
    'quotes.json': ['{ “a”: 1 }', '“', /not JSON.*straight double quotes/],
    'tab.yaml': ['a:\n\tdefaultValue: 1\n', '\t', /Tabs.*Indent with spaces/],
    'alias.yaml': ['a: *.example.com\n', '*', /no complete anchor.*put it in quotes/],
    'space.yaml': ['a:\n  owner:\u00a0web\n  defaultValue: 1\n', '\u00a0', /no-break.*ordinary space/],
    'indent.yaml': ['a:\n\u00a0\u00a0defaultValue: true\n', '\u00a0', /no-break.*ordinary space/],
    'fence.json': ['```json\n{}\n```', '```', /Markdown fence/],
    'nan.json': ['{ "a": NaN }', 'NaN', /not a JSON number/],
    'list.yaml': ['- a\n', '-', /object of flags/],
    'two.yaml': ['a: 1\n---\nb: 1\n', '---', /second YAML document/],
    'empty.yaml': ['# none\n', '#', /holds no flags/],
    'latin.yaml': ['a: Grüße\n', 'ü', /not UTF-8.*Save the file as UTF-8/],
    'features.yaml': ['x: 1\nfeatures: [a]\n', 'features', /features/],
  };
  const files = Object.entries(cases).map(([name, [text]]) => [
    name,
    Buffer.from(text, name === 'latin.yaml' ? 'latin1' : 'utf8'),
  ]);
  const { stdout, code } = await project(Object.fromEntries(files)).run('check', ...Object.keys(cases));
  const expected = Object.entries(cases).map(([name, [text, at, words]]) =>
    expect.stringMatching(`^${name}:${placeOf(text, at)}: error: .*${words.source}`),
  );
  expect(stdout.trim().split('\n')).toEqual([...expected, '', '13 errors, 0 warnings.']);
  expect(code).toBe(1);
});

test('refuses files beyond the limits without expanding them', async () => {
  const files = {
    'large.json': `{"a":"${'x'.repeat(17 * 2 ** 20)}"}`,
    'aliases.yaml': `a0: &a0 [x]\n${lines(40, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`)}`,
    'merges.yaml': `a: &a\n${lines(2000, (i) => `  k${i}: ${'x'.repeat(200)}`)}${lines(2000, (i) => `b${i}: { <<: *a }`)}`,
    'deep.json': `{"a":${nested(100_000)}}`,
    'deep.yaml': `a: ${nested(100_000)}`,
    'deep aliases.yaml': `a0: &a0 [x]\n${lines(70, (i) => `a${i + 1}: &a${i + 1} [*a${i}]`)}`,
    'within.json': `{"a":${nested(60)}}`,
  };
  const { problems } = await project(files).report('check', ...Object.keys(files));
  expect(problems.map(({ file, code, message }) => [file, code, /16 MB|64 levels/.exec(message)?.[0]])).toEqual([
    ['large.json', 'limit', '16 MB'],
    ['aliases.yaml', 'limit', '16 MB'],
    ['merges.yaml', 'limit', '16 MB'],
    ['deep.json', 'limit', '64 levels'],
    ['deep.yaml', 'limit', '64 levels'],
    ['deep aliases.yaml', 'limit', '64 levels'],
  ]);
});
