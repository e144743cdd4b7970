import { readFileSync } from 'node:fs';
import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

test.each(['init', 'check', 'eval', 'types', 'scan', 'diff', 'build', 'serve'])(
  '%s has help with an example and exit codes',
  async (name) => {
    const { stdout, code } = await project().run(name, '--help');
    expect(stdout).toMatch(new RegExp(`Examples:\\n  halyard ${name}[^]*Exit codes:\\n  0 [^]*\\n  2 `));
    expect(code).toBe(0);
  },
);

test('a wrong command or a missing file exits with 2 and names the remedy', async () => {
  const app = project();
  expect(await app.run('chek')).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean check?') });
  expect(await app.report('check', 'flags.yaml')).toMatchObject({
    code: 2,
    ok: false,
    error: expect.stringMatching(/^Cannot read flags\.yaml: there is no such file.*halyard init/),
  });
});

test.each([
  [['check'], "missing required argument 'file'"],
  [['scan', 'flags.yaml', '--cii'], "unknown option '--cii'"],
])('%j with --json still prints one object', async (args, words) => {
  expect(await project().report(...args)).toEqual({
    code: 2,
    ok: false,
    error: expect.stringContaining(words),
    problems: [],
  });
});

test.each(['check', 'build', 'serve'])('%s says that it takes no address', async (name) => {
  expect(await project().run(name, 'http://127.0.0.1/flags.json')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('takes a file'),
  });
});

test('init writes a starter that passes check, in YAML and JSON alike, and never over a file', async () => {
  const app = project({ 'mine.yaml': 'mine: 1\n' });
  expect((await app.run('init')).code).toBe(0);
  expect((await app.run('init', 'my config/flags.JSON')).stdout).toContain('serve "my config/flags.JSON"');
  expect(app.read('my config/flags.JSON')).toContain('"../node_modules/halyard-flags/dist/flags.schema.json"');
  const [yaml, json] = await Promise.all(['flags.yaml', 'my config/flags.JSON'].map((name) => app.run('build', name)));
  expect(yaml).toEqual({ code: 0, stderr: '', stdout: expect.stringContaining('"new-navigation"') });
  expect(json).toEqual(yaml);

  expect(await app.run('init', 'mine.yaml')).toMatchObject({ code: 2, stderr: expect.stringContaining('exists') });
  expect(app.read('mine.yaml')).toBe('mine: 1\n');
});

test('in a project with no TypeScript, the commands run', async () => {
  const app = project({ 'flags.yaml': 'a: true\n' });
  app.install();
  expect((await app.run('--version')).stdout.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
  expect((await app.run('check', 'flags.yaml')).code).toBe(0);
  expect((await app.run('types', 'flags.yaml')).code).toBe(0);
});
