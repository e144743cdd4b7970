import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const reads = (...keys) => keys.map((key) => `useFeature('${key}');\n`).join('');

test('reports the flags that are unused or due for removal', async () => {
  const flags = {
    unused: 'defaultValue: false',
    parent: 'defaultValue: false',
    'promo-summer': 'defaultValue: false',
    child: 'rules: [{ force: true, parentConditions: [{ id: parent }] }]',
    expired: 'defaultValue: false, expires: 2001-01-01',
    later: 'defaultValue: false, expires: 2999-01-01',
    archived: 'defaultValue: false, status: archived',
    marked: 'defaultValue: false, status: rolled out',
    covered: 'defaultValue: false, rules: [{ condition: { x: 1 }, force: true }, { force: true, coverage: 1 }]',
    released: 'defaultValue: true, category: release',
    won: 'defaultValue: a, rules: [{ variations: [a, b], weights: [0, 1] }]',
    half: 'defaultValue: false, rules: [{ force: true, coverage: 0.5 }]',
    excepted: 'defaultValue: false, rules: [{ condition: { x: 1 }, force: false }, { force: true }]',
    setting: 'defaultValue: true',
    ops: 'defaultValue: false, category: ops, expires: 2001-01-01, rules: [{ force: true }]',
    permission: 'defaultValue: true, category: permission, status: rolled out',
  };
  const app = project({
    'flags.yaml': Object.entries(flags)
      .map(([key, flag]) => `${key}: { ${flag} }\n`)
      .join(''),
    'app.ts': `${reads(...Object.keys(flags).slice(3))}useFeature(\`promo-\${season}\`); // useFeature('unused')`,
  });
  const { findings, code } = await app.report('scan', 'flags.yaml');
  expect(findings.map(({ key, code }) => `${key}: ${code}`)).toEqual([
    'unused: unused',
    'expired: expired',
    'archived: archived',
    'marked: rolled-out',
    'covered: rolled-out',
    'released: rolled-out',
    'won: rolled-out',
  ]);
  expect(code).toBe(0);
});

test('prints every place, and --ci fails on findings', async () => {
  const app = project({
    'flags.yaml': 'banner: true\nold: { defaultValue: 1, owner: web, expires: 2001-01-01 }\n',
    'app.js': `${reads('baner', 'old')}useFeature(name);`,
  });
  expect(await app.run('scan', 'flags.yaml', '--ci')).toEqual({
    code: 1,
    stderr: '',
    stdout: `app.js:1:12: unknown: No flag has the key "baner". Did you mean "banner"?
flags.yaml:1:1: unused: Nothing reads "banner".
flags.yaml:2:1: expired: "old" (web) expired on 2001-01-01.
  read at app.js:2:12
app.js:3:12: computed key, not checked: name

3 findings in 1 file.
`,
  });
});

test('skips output, dependencies and what it is told to, and shows progress on a terminal', async () => {
  const skipped = ['node_modules/a/a.js', 'dist/a.js', 'build/a.js', '.next/a.js', 'src/a.test.ts', 'src/old/a.ts'];
  const app = project({
    ...Object.fromEntries(skipped.map((name) => [name, reads('skipped')])),
    'package.json': {},
    'flags.yaml': 'a: true\nbackend-only: true\n',
    'src/build/a.ts': `${reads('a')}useFeature(computed)`,
  });
  app.env.NODE_OPTIONS = '--import=data:text/javascript,process.stderr.isTTY=true';
  const options = ['--exclude', '*.test.ts', '--exclude', 'src/old', '--ignore', 'backend-*'];
  expect(await app.run('scan', 'flags.yaml', '.', 'src', '--ci', ...options)).toEqual({
    code: 0,
    stdout: expect.stringContaining('No findings in 1 file.'),
    stderr: expect.stringContaining('Scanning: 1 of 1 file'),
  });
});

test.each([
  ['nowhere', 'Cannot scan nowhere'],
  ['docs', 'There is no JavaScript'],
])('a wrong folder, %s, is no clean result', async (folder, words) => {
  const app = project({ 'flags.json': {}, 'docs/a.md': '' });
  expect(await app.run('scan', 'flags.json', folder)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(words),
  });
});
