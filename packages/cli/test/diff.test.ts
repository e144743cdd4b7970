import { execFileSync } from 'node:child_process';
import { GrowthBook } from '@growthbook/growthbook';
import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const flag = (...rules) => ({ defaultValue: false, rules });
const on = (condition) => ({ condition, force: true });
const rollout = (coverage) => flag({ force: true, coverage, hashVersion: 2 });
const trial = (fields) => ({ defaultValue: 'a', rules: [{ variations: ['a', 'b'], hashVersion: 2, ...fields }] });
const narrow = (last) => ({ ...Object.fromEntries([...'abcdefghijklmnop'].map((name) => [name, 1])), ...last });
const child = flag({ parentConditions: [{ id: 'rollout', condition: { value: true } }], force: true });

/** Each flag before and after. */
const FLAGS = {
  rollout: [rollout(0.25), rollout(0.5)],
  child: [child, child],
  notes: [flag(), { ...flag(), owner: 'me' }],
  reordered: [flag(on({ a: 1 }), on({ b: 1 })), flag(on({ b: 1 }), on({ a: 1 }))],
  added: [undefined, { defaultValue: { size: 1 } }],
  group: Array(2).fill(flag(on({ id: { $inGroup: 'staff' } }))),
  narrow: [flag(on(narrow({ z: 1 }))), flag(on(narrow({ z: { $in: [1, 2] } })))],
  seats: [flag(on({ 'account.seats': { $gt: 10 } })), flag(on({ 'account.seats': { $gte: 10 } }))],
  email: [flag(on({ email: { $regex: '@x\\.com$' } })), flag(on({ email: { $regex: '@(x|y)\\.com$' } }))],
  version: [flag(on({ app: { $vgte: '2.0.0' } })), flag(on({ app: { $vgte: '2.1.0' } }))],
  date: [flag(on({ since: { $lt: '2030-01-01' } })), flag(on({ since: { $lt: '2030-01-02' } }))],
  tags: [flag(on({ tags: { $all: ['a', 'b'] } })), flag(on({ tags: { $all: ['a'] } }))],
  weights: [trial({}), trial({ weights: [0.7, 0.3] })],
  seed: [trial({}), trial({ seed: 'new' })],
  renamed: [trial({}), trial({ key: 'new' })],
  swapped: [trial({}), trial({ variations: ['b', 'a'] })],
  insiders: [0.5, 0.9].map((share) => trial({ condition: { id: { $inGroup: 'staff' } }, weights: [share, 1 - share] })),
  widened: [trial({ coverage: 0.5 }), trial({})],
  named: [trial({}), trial({ meta: [{ key: 'control' }, { key: 'new' }] })],
  ended: [trial({}), { defaultValue: 'b' }],
};
const staff = Array.from({ length: 500 }, (_, index) => `staff-${index}`);
const [OLD, NEW] = [staff, [...staff, 'newcomer']].map((ids, side) => ({
  savedGroups: { staff: ids },
  features: Object.fromEntries(Object.entries(FLAGS).map(([key, sides]) => [key, sides[side]])),
}));
const app = project({ 'old.json': OLD, 'new.json': NEW });
const valueFor = (payload, key, attributes) =>
  new GrowthBook({ attributes }).initSync({ payload: JSON.parse(JSON.stringify(payload)) }).evalFeature(key).value;

describe('on generated users', () => {
  let report, again, flags;
  beforeAll(async () => {
    const run = () => app.report('diff', 'old.json', 'new.json', '--ci', '--sample', '2000');
    [report, again] = await Promise.all([run(), run()]);
    flags = Object.fromEntries(report.flags.map((it) => [it.key, it]));
  });
  const near = (share) => expect.closeTo(share, 1.2);

  test('gives the same answer on each run', () => expect(again).toEqual(report));

  test('gives the shares that gain and lose each value, also through a prerequisite', () => {
    const values = [
      { value: false, before: near(0.75), after: near(0.5), gained: 0, lost: near(0.25) },
      { value: true, before: near(0.25), after: near(0.5), gained: near(0.25), lost: 0 },
    ];
    expect(flags).toMatchObject({
      rollout: { change: 'changed', affected: near(0.25), values },
      child: { change: 'indirect', values },
      added: { change: 'added', affected: 1, moves: [{ from: null, to: { size: 1 } }] },
      reordered: { affected: 0, moves: [] },
    });
    expect(flags.notes).toBeUndefined();
  });

  test('finds the few users whom a change of a condition affects', () => {
    const examples = Object.fromEntries(report.flags.map(({ key, moves }) => [key, moves[0]?.example]));
    expect(examples).toMatchObject({
      group: { id: 'newcomer' },
      narrow: narrow({ z: 2 }),
      seats: { account: { seats: 10 } },
      email: { email: expect.stringMatching(/@y\.com$/) },
      version: { app: expect.stringMatching(/^2\.(0\.|1\.0-)/) },
      date: { since: expect.stringMatching(/^2030-01-01/) },
      tags: { tags: ['a'] },
    });
  });

  test("GrowthBook's SDK gives each example the values that the report says", () => {
    for (const { key, moves } of report.flags) {
      for (const { from, to, example } of moves) {
        expect([key, valueFor(OLD, key, example), valueFor(NEW, key, example)]).toEqual([key, from, to]);
      }
    }
  });

  test('tells users who change variation from those who join or leave, and --ci fails for them', () => {
    const switched = report.flags.flatMap(({ key, experiments: [first] }) =>
      first?.switched ? [[key, first.switched / first.users]] : [],
    );
    expect(Object.fromEntries(switched)).toEqual({
      weights: near(0.2),
      seed: near(0.5),
      renamed: near(0.5),
      swapped: 1,
      insiders: expect.closeTo(0.4, 0.7),
    });
    expect(flags.widened.experiments).toMatchObject([{ left: 0, joined: expect.closeTo(1000, -2.2) }]);
    expect(flags.ended.experiments).toMatchObject([{ left: 2000 }]);
    expect([report.ok, report.code]).toEqual([false, 1]);
  });
});

test('counts exactly on given users, in each format', async () => {
  const users = [3, 10, 10, 11].map((seats, index) => ({ id: `00${index}`, account: { seats }, beta: index > 1 }));
  const rules = (seats) => ({ a: flag(on({ 'account.seats': seats, beta: true, id: { $ne: '003' } })) });
  const files = {
    'users.json': users,
    'users.jsonl': users.map((user) => JSON.stringify(user)).join('\r\n'),
    'users.csv': `\ufeffOur users\r\n\r\nID;account.seats;Beta\r\n${users.map((it) => `${it.id};${it.account.seats};${it.beta ? 'TRUE' : 'FALSE'}\r\n`).join('')};;\r\n`,
  };
  const own = project({
    ...files,
    'old.json': rules({ $gt: 10 }),
    'new.json': rules({ $gte: 10 }),
    'bad.csv': 'ID,beta\nu1,maybe\n',
    'other.csv': 'user,beta\nu1,no\n',
  });
  const diff = (name) => ['diff', 'old.json', 'new.json', '--users', name];
  for (const { flags } of await Promise.all(Object.keys(files).map((name) => own.report(...diff(name))))) {
    expect(flags).toMatchObject([{ users: 4, affected: 0.25, moves: [{ users: 1, example: users[2] }] }]);
  }
  expect(await own.run(...diff('bad.csv'))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('user 1 has "maybe"'),
  });
  expect((await own.run(...diff('other.csv'))).stderr).toContain('has "account.seats", "id", which');
});

test('compares a git revision with the file, in each environment', async () => {
  const own = project({ 'web/flags.yaml': 'features: { a: { defaultValue: false } }\n' });
  const git = (...args) =>
    execFileSync(
      'git',
      ['-c', 'user.name=A', '-c', 'user.email=a@example.com', '-c', 'commit.gpgsign=false', ...args],
      { cwd: own.path('.') },
    );
  git('init', '-q', '-b', 'main');
  git('add', '.');
  git('commit', '-q', '-m', 'Flags');
  own.write(
    'web/flags.yaml',
    'environments: [dev, live]\nfeatures: { a: { defaultValue: false, environments: { dev: { defaultValue: true } } } }',
  );
  const diff = (revision, ...args) => own.run('diff', `${revision}:web/flags.yaml`, 'web/flags.yaml', '--ci', ...args);
  const [all, live, missing] = await Promise.all([diff('main'), diff('main', '--env', 'live'), diff('nope')]);
  expect(all).toEqual({
    code: 0,
    stderr: '',
    stdout: `a in dev: changed; 100% of users get another value
  value   before   after   gained   lost
  false     100%      0%       0%   100%
  true        0%    100%     100%     0%
  false → true for 100%

1 flag changed. Nobody in a running experiment changes variation.
Shares are of 10,000 users generated from each flag's rules, and not of your traffic.
`,
  });
  expect(live.stdout).toBe('No flag gives anyone another value.\n');
  expect(missing).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Cannot read nope:web/flags.yaml from git'),
  });
});

test('in Markdown, keys and values stay text', async () => {
  const text = '`a|b\\|<img src=x> *c*';
  const own = project({ 'old.json': { [text]: 'x' }, 'new.json': { [text]: text } });
  const { stdout } = await own.run('diff', 'old.json', 'new.json', '--markdown');
  const html = execFileSync(process.execPath, ['node_modules/marked/bin/marked.js'], { input: stdout }).toString();
  expect(html).not.toMatch(/<img|<em/);
  expect(html.match(/<td/g)).toHaveLength(10);
  expect(html).toContain('<h4><code>`a|b\\|&lt;img src=x&gt; *c*</code>');
});
