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

test('follows prerequisites through a long chain, an experiment and a cycle', async () => {
  const needing = (id, value) => ({
    defaultValue: false,
    rules: [{ parentConditions: [{ id, condition: { value } }], force: true }],
  });
  const chain = Array.from({ length: 3000 }, (_, index) => [`f${index}`, needing(`f${index + 1}`, true)]);
  const features = {
    ...Object.fromEntries(chain),
    f3000: { rules: [{ variations: [false, true], weights: [0, 1] }] },
    unmet: needing('f0', false),
    x: needing('y', true),
    y: needing('x', true),
    behind: needing('x', null),
  };
  const { flags } = await project({ 'flags.json': { features } }).report('eval', 'flags.json', '-c', '{"id":"u1"}');
  expect([flags[0], ...flags.slice(-4)].map(({ value, source }) => [value, source])).toEqual([
    [true, 'force'],
    [false, 'defaultValue'],
    ...Array(3).fill([null, 'cyclicPrerequisite']),
  ]);
});
