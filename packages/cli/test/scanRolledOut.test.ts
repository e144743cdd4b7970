import { createClient, localFlags } from 'halyard-flags';
import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const RULES = [
  { force: true },
  { force: false },
  { force: true, coverage: 1 },
  { force: true, coverage: 0.9 },
  { force: true, coverage: 1, hashAttribute: 'company' },
  { force: true, coverage: 1, hashVersion: 3 },
  { force: true, range: [0, 0.5] },
  { force: true, condition: { plan: 'pro' } },
  { force: null, condition: { plan: 'pro' } },
  { force: true, parentConditions: [{ id: 'parent', condition: { value: true }, gate: true }] },
  { force: true, parentConditions: [{ id: 'parent', condition: { value: true } }] },
  { variations: [false, true], weights: [0, 1] },
  { variations: [null, true] },
  { variations: [true, false], weights: [1, 1] },
  { variations: [true, false, false], weights: [1, 0] },
  { variations: [true], weights: [1] },
  { variations: [false, true], weights: [0, 1], hashAttribute: 'company' },
  { variations: [false, true], weights: [0, 1], meta: [{}, { passthrough: true }] },
];

async function rolledOut(flags, source = '', ...options) {
  const app = project({ 'flags.json': flags, 'a.ts': source });
  const { findings } = await app.report('scan', 'flags.json', ...options);
  return findings.filter(({ code }) => code === 'rolled-out');
}

test('whoever is said to get a value gets it, for every pair of rules', async () => {
  const lists = RULES.flatMap((first) => [[first], ...RULES.map((second) => [first, second])]);
  const features = {
    parent: { defaultValue: false, rules: [{ force: true, condition: { plan: 'pro' } }] },
    ...Object.fromEntries(
      [false, true].flatMap((defaultValue) =>
        lists.map((rules) => [JSON.stringify([defaultValue, rules]), { defaultValue, rules, category: 'release' }]),
      ),
    ),
  };
  const client = createClient({ backend: localFlags(features) });
  const users = Array.from({ length: 60 }, (_, index) => ({ id: `user-${index}`, plan: index % 2 ? 'pro' : 'free' }));
  const [identified, all] = [users, [...users, {}]].map((some) => some.map((user) => client.forContext(user)));

  const findings = await rolledOut({ features });
  const wrong = findings.filter(({ key, message }) =>
    (message.includes('with an id') ? identified : all).some((reader) => reader.peek(key).value !== true),
  );
  expect(wrong).toEqual([]);
  expect(findings.length).toBeGreaterThan(100);
});

test('an experiment that one variation has won still holds its users where assignments are sticky', async () => {
  const flags = { won: { defaultValue: 'a', rules: [{ variations: ['a', 'b'], weights: [0, 1] }] } };
  expect(await rolledOut(flags)).toMatchObject([
    { message: '"won" is fully rolled out: everyone with an id gets "b".' },
  ]);
  expect(await rolledOut(flags, 'createClient({ stickyBuckets: cookieStore() })')).toEqual([]);
});

test('a flag is rolled out only if it is in every environment in view', async () => {
  const nav = { defaultValue: false, rules: [{ force: true }], environments: { production: { rules: [] } } };
  const flags = { environments: ['staging', 'production'], features: { nav } };
  expect(await rolledOut(flags)).toEqual([]);
  expect(await rolledOut(flags, '', '--env', 'staging')).toHaveLength(1);
});
