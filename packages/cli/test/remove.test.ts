import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { utf16, workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);
jest.setTimeout(120_000);

const FIXTURES = 'packages/cli/test/fixtures/remove';

// A fixture has the command and the places that it lists, then each file, and what it becomes unless it stays.
describe.each(readdirSync(FIXTURES))('%s', (fixture) => {
  const [head, ...sections] = readFileSync(`${FIXTURES}/${fixture}`, 'utf8').split(/^=== /m);
  const [command, ...listed] = head.trim().split('\n');
  const files = sections.map((section) => {
    const [name] = section.split('\n', 1);
    const [before, after = before] = section.slice(name.length + 1).split(/^--- becomes\n/m);
    return { name, before, after };
  });
  const app = project(Object.fromEntries(files.map(({ name, before }) => [name, before])));
  let result;
  beforeAll(async () => (result = await app.run(...command.split(' '), '--write')));

  test('lists what is left, at its place in the new text', () => {
    expect(result.stdout.split('\n').filter((line) => line.includes(': left: '))).toEqual(listed);
    expect(result).toMatchObject({ stderr: '', code: listed.length ? 1 : 0 });
  });

  test.each(files)('$name', ({ name, after }) => expect(app.read(name)).toBe(after));
});

const source = (note = 'Größe', eol = '\n') =>
  [
    "import { useFeatureIsOn } from 'halyard-flags/react';",
    `// ${note}`,
    'export function useSize() {',
    "\tif (useFeatureIsOn('nav')) {",
    '\t\tlog();',
    '\t\treturn   1;',
    '\t}',
    '\treturn 2;',
    '}',
  ].join(eol);
const rewritten = (note = 'Größe', eol = '\n') =>
  [`// ${note}`, 'export function useSize() {', '\tlog();', '\treturn   1;', '}'].join(eol);
const FLAGS = '# Ours.\nnav: true\nsearch: false\n';

test('without --write it changes nothing, and prints a diff that git applies', async () => {
  const app = project({ 'src/a.ts': source(), 'src/b.ts': `\ufeff${source('b', '\r\n')}`, 'flags.yaml': FLAGS });
  const { stdout, code } = await app.run('remove', 'nav', 'src', '--value', 'true', '--flags', 'flags.yaml');
  expect([code, app.read('src/a.ts'), app.read('flags.yaml')]).toEqual([0, source(), FLAGS]);
  expect(stdout).toMatch(/\nWould change 3 files\. Add --write to do so\.\n$/);

  execFileSync('git', ['apply', '--whitespace=nowarn'], { cwd: app.path('.'), input: stdout });
  expect(['src/a.ts', 'src/b.ts', 'flags.yaml'].map(app.read)).toEqual([
    rewritten(),
    `\ufeff${rewritten('b', '\r\n')}`,
    '# Ours.\nsearch: false\n',
  ]);
});

test('encodings, line endings and permissions stay', async () => {
  const encodings = {
    'marked.ts': (text) => Buffer.from(`\ufeff${text}`),
    'wide.ts': (text) => utf16(`\ufeff${text}`),
    'swapped.ts': (text) => utf16(`\ufeff${text}`).swap16(),
    'old.ts': (text) => Buffer.from(text, 'latin1'),
  };
  const all = Object.entries(encodings);
  const app = project(Object.fromEntries(all.map(([name, encode]) => [name, encode(source('Größe', '\r\n'))])));
  chmodSync(app.path('old.ts'), 0o750);
  expect(await app.report('remove', 'nav', '--value', 'true', '--write')).toMatchObject({ ok: true, written: true });
  for (const [name, encode] of all) expect(readFileSync(app.path(name))).toEqual(encode(rewritten('Größe', '\r\n')));
  expect(statSync(app.path('old.ts')).mode & 0o777).toBe(0o750);
});

test('the entry stays while a place is left, and so does an export that a file outside the folders uses', async () => {
  const app = project({
    'src/a.ts': "import { useNav } from './nav';\nexport const useSize = () => (useNav() ? 1 : 2);\n",
    'src/nav.ts':
      "import { useFeatureIsOn } from 'halyard-flags/react';\nexport const useNav = () => useFeatureIsOn('nav');\n",
    'src/menu.json': '{ "needs": "nav" }',
    'test/nav.ts': "import { useNav } from '../src/nav';\nuseNav();\n",
    'flags.yaml': FLAGS,
  });
  const report = await app.report('remove', 'nav', 'src', '--value', 'true', '--flags', 'flags.yaml', '--write');
  expect(report).toMatchObject({
    ok: false,
    code: 1,
    entry: 'kept',
    left: [{ file: 'src/menu.json', line: 1, column: 13 }],
  });
  expect(['src/a.ts', 'src/nav.ts', 'flags.yaml'].map(app.read)).toEqual([
    'export const useSize = () => 1;\n',
    'export const useNav = () => true;\n',
    FLAGS,
  ]);
});

test('when one file cannot be written, the others get their bytes back', async () => {
  // The draft of a file with so long a name cannot be made, whoever runs the test.
  const long = `${'z'.repeat(240)}.ts`;
  const app = project({ 'a.ts': source(), [long]: source(), 'flags.yaml': FLAGS });
  const { stderr, code } = await app.run('remove', 'nav', '--value', 'true', '--flags', 'flags.yaml', '--write');
  expect(stderr).toMatch(/No file was changed\.\n$/);
  expect([code, ...['a.ts', long, 'flags.yaml'].map(app.read)]).toEqual([2, source(), source(), FLAGS]);
  expect(readdirSync(app.path('.'))).toHaveLength(3);
});

test.each([
  ['--value on', `For a text, write --value '"on"'.`],
  ['--value 9007199254740993', 'too large for a number'],
  ['--value "false" --flags flags.yaml', 'is of another type than "nav"'],
  ['--value true --flags needed.yaml', 'it is a prerequisite of "search"'],
  ['--value true --flags flags.yaml --env prod', 'has no environment "prod"'],
])('%s is refused, and nothing changes', async (args, message) => {
  const needed =
    'nav: true\nsearch:\n  rules:\n    - parentConditions: [{ id: nav, condition: { value: true } }]\n      force: true\n';
  const app = project({ 'a.ts': source(), 'flags.yaml': FLAGS, 'needed.yaml': needed });
  const { stderr, code } = await app.run('remove', 'nav', '--write', ...args.split(' '));
  expect(stderr).toContain(message);
  expect([code, app.read('a.ts'), app.read('needed.yaml')]).toEqual([2, source(), needed]);
});
