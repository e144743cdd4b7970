import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const app = project({
  'flags.yaml': `
theme:
  defaultValue: light
  rules:
    - { id: staff, condition: { staff: true }, force: gold }
    - { condition: { country: NO }, force: dark }
    - { variations: [red, blue] }
broken: { rules: 5 }
`,
  'twice.yaml': 'a: 1\na: 2\n',
});

test('prints the value alone on standard output, and each rule on standard error', async () => {
  expect(await app.run('eval', 'flags.yaml', 'theme', '--context', '{"country":"NO"}')).toEqual({
    code: 0,
    stdout: '"dark"\n',
    stderr: `theme is "dark"
  rule 1 (force "staff"): skipped, the condition does not match
  rule 2 (force): applied, the condition matches
  rule 3 (experiment): unreached, an earlier rule decided
`,
  });
});

test('--json holds the value and the reasons, and --url forces a variation', async () => {
  expect(
    await app.report('eval', 'flags.yaml', 'theme', '-c', '{"id":"u1"}', '--url', 'http://localhost/?theme=1'),
  ).toMatchObject({
    value: 'blue',
    source: 'experiment',
    rules: [{ cause: 'condition' }, { cause: 'condition' }, { outcome: 'applied' }],
  });
});

test('without a key it prints every flag, and fails for a malformed one', async () => {
  const { stdout, stderr, code } = await app.run('eval', 'flags.yaml');
  expect([JSON.parse(stdout), code]).toEqual([{ theme: 'light', broken: null }, 1]);
  expect(stderr).toMatch(/no "id" to hash[^]*malformed/);
});

test.each([
  [['flags.yaml', 'thema'], 1, 'Did you mean "theme"?'],
  [['flags.yaml', 'theme', '--context', '{id:1}'], 2, '--context must be a JSON object'],
  [['flags.yaml', 'theme', '--url', '?theme=0'], 0, 'theme is "red"'],
  [['flags.yaml', 'theme', '--url', '/cart?theme=1'], 0, 'theme is "blue"'],
  [['twice.yaml', 'a'], 0, 'twice.yaml:2:1: warning: Duplicate key "a"'],
])('%j exits with %i and says why', async (args, code, words) => {
  expect(await app.run('eval', ...args)).toMatchObject({ code, stderr: expect.stringContaining(words) });
});
