import { readFileSync } from 'node:fs';
import { vocabulary } from '../../rules/src';
import { placeOf, workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const rule = (fields) => `a:\n  defaultValue: 1\n  rules:\n    - { ${fields} }\n`;
const when = (condition) => rule(`force: 2, condition: { ${condition} }`);
const needs = (key, id) => `${key}: { rules: [{ force: 1, parentConditions: [{ id: ${id} }] }] }\n`;
const after = (condition) => `b: true\n${rule(`force: 2, parentConditions: [{ id: b, condition: ${condition} }]`)}`;

/** A file, where its one problem is, the problem's code, and words from its message or fix. */
const ERRORS = [
  ['features:\n  a: { defaultvalue: 1 }\n', 'defaultvalue', 'unknown-field', 'Did you mean "defaultValue"?'],
  ['features: {}\nsavedGroup: {}\n', 'savedGroup', 'unknown-field', 'Did you mean "savedGroups"?'],
  [rule('force: 2, conditon: {}'), 'conditon', 'unknown-field', 'Did you mean "condition"?'],
  [rule('force: 2, percentage: 5'), 'percentage', 'unknown-field', 'Did you mean "coverage"?'],
  [when('age: { $gtee: 1 }'), '$gtee', 'unknown-operator', 'Did you mean "$gte"?'],
  [when('$or: [{ tags: { $elemMatch: { $regx: a } } }]'), '$regx', 'unknown-operator', 'Did you mean "$regex"?'],
  [when('plan: { $inn: [pro] }'), '$inn', 'unknown-operator', 'Did you mean "$in"?'],
  [when('plan: { $nni: [pro] }'), '$nni', 'unknown-operator', 'Did you mean "$nin"?'],
  [when('$ro: []'), '$ro', 'unknown-operator', 'Did you mean "$or"?'],
  [after('{ valeu: true }'), 'valeu', 'unknown-field', 'Did you mean "value"?'],
  [after('{ $or: [{ value: true }, { plan: pro }] }'), 'plan', 'unknown-field', "the rule's own"],
  [when('$adn: []'), '$adn', 'unknown-operator', 'Did you mean "$and"?'],
  [when('plan: { in: [pro] }'), 'in: [', 'unknown-operator', 'Did you mean "$in"?'],
  [when('plan: { $in: pro }'), 'pro', 'invalid-value', 'must be a list'],
  [when('app: { $vgt: 2.10 }'), '2.10', 'invalid-value', 'Put it in quotes'],
  [when('email: { $regex: "*@x" }'), '"*@x"', 'bad-pattern', 'nothing to repeat'],
  [when('id: { $inGroup: staff }'), 'staff', 'missing-group', 'savedGroups'],
  ['a: 1\nb: 2\na: 3\n', 'a: 3', 'duplicate-key', 'Duplicate key "a"'],
  ['{ "a": { "defaultValue": 1,\n"defaultValue": 2 } }', '"defaultValue": 2', 'duplicate-key', 'Remove or rename'],
  [rule('variations: [1, 2], weights: [60, 20]'), 'weights', 'bad-weights', 'Write [0.75, 0.25]'],
  [rule('variations: [1, 2, 3], weights: [0.5, 0.5]'), 'weights', 'bad-weights', '2 items for 3 variations'],
  [rule('force: 2, coverage: 25'), '25', 'invalid-value', 'write 0.25'],
  [rule('force: 2, hashVersion: "2"'), '"2"', 'invalid-value', 'Did you mean 2?'],
  [rule('force: "2"'), '"2"', 'mixed-types', 'the string "2" follows the number 1'],
  [
    'a: { defaultValue: [1], rules: [{ force: { x: 1 } }] }',
    '{ x',
    'mixed-types',
    'the object {"x":1} follows the list',
  ],
  [rule('variations: [1, true]'), 'true', 'mixed-types', 'one type'],
  [`parent: 1\n${needs('b', 'parnet')}`, 'parnet', 'missing-prerequisite', 'Did you mean "parent"?'],
  [needs('x', 'y') + needs('y', "'x'"), "'x'", 'cyclic-prerequisite', '"x" → "y" → "x"'],
  ['a: { defaultValue: 1, category: relase }\n', 'relase', 'invalid-value', 'Did you mean "release"?'],
  ['a: { defaultValue: 1, expires: 31/01/2030 }\n', '31/', 'invalid-value', 'YYYY-MM-DD'],
  ['a: { defaultValue: 1, expires: 2030-02-30 }\n', '2030', 'invalid-value', 'no day'],
  ['features:\n  a: true\n', 'true', 'invalid-value', 'Write { "defaultValue": true }'],
];
const WARNINGS = [
  [`${rule('force: 2')}    - force: 3\n`, 'force: 3', 'unreachable-rule', 'rule 1 already applies'],
  [`${when('x: 1')}    - force: 3\n      condition: { x: 1, y: 1 }\n`, 'force: 3', 'unreachable-rule', 'Move it up'],
  [rule('condition: { x: 1 }'), '{ condition', 'empty-rule', 'gives no value'],
  ['a: { defaultVaule: true }\n', 'defaultVaule', 'misspelt-definition', 'Did you mean "defaultValue"?'],
  ['featurs:\n  a: { defaultValue: 1 }\n', 'featurs', 'misspelt-definition', 'name it "features"'],
  ['a: off\n', 'a', 'text-for-boolean', 'counts as on'],
  [when('zip: 01234'), '01234', 'changed-number', 'put it in quotes'],
];

test.each([
  ['error', ERRORS, 1],
  ['warning', WARNINGS, 0],
])('reports each %s at its place, with a fix', async (severity, cases, exitCode) => {
  const files = Object.fromEntries(cases.map(([text], index) => [`case${index}`, text]));
  const { problems, code } = await project(files).report('check', ...Object.keys(files));
  expect(
    problems.map((it) => [it.file, `${it.line}:${it.column}`, it.severity, it.code, `${it.message} ${it.fix}`]),
  ).toEqual(
    cases.map(([text, at, kind, words], index) => [
      `case${index}`,
      placeOf(text, at),
      severity,
      kind,
      expect.stringContaining(words),
    ]),
  );
  expect(code).toBe(exitCode);
});

test('--strict fails on a warning', async () => {
  expect((await project({ 'flags.yaml': 'a: off\n' }).run('check', 'flags.yaml', '--strict')).code).toBe(1);
});

test('passes what is unusual and right', async () => {
  const app = project({
    'bare.yaml': 'limits: { max: 5, roles: [a] }\nlist: [1, a]\nnothing: null\n__proto__: 1\n',
    'flags.yaml': `
savedGroups: { staff: [u1], pros: { type: condition, condition: { plan: pro } } }
features:
  a:
    status: rolled out
    expires: 2028-02-29
    defaultValue: null
    rules:
      - { condition: { id: { $inGroup: staff }, $savedGroup: { id: pros } }, force: 1 }
      - { condition: { device: { type: phone }, tags: { $size: { $gt: 1 } } }, force: 2 }
      - { force: 3, coverage: 1 } # users without an id go on
      - { variations: [1, 2, 3], weights: [0.333, 0.333, 0.333] }
      - { force: 4 }
  b: { rules: [{ parentConditions: [{ id: a, condition: { value: 1 }, gate: true }] }] }
  c: { rules: [{ force: 1, parentConditions: [{ id: b, condition: { $not: { value.size: 1 } } }] }] }
`,
  });
  expect(await app.run('check', 'flags.yaml', 'bare.yaml')).toEqual({
    code: 0,
    stdout: 'No problems in flags.yaml, bare.yaml.\n',
    stderr: '',
  });
});

test('the schema knows exactly the names that the evaluator does', () => {
  const { definitions } = JSON.parse(readFileSync('packages/cli/assets/flags.schema.json', 'utf8'));
  const names = (definition) => new Set(Object.keys(definitions[definition].properties));
  const { conditionOperators, valueOperators, ruleFields } = vocabulary();
  expect(names('condition')).toEqual(new Set(conditionOperators));
  expect(names('operators')).toEqual(new Set(valueOperators));
  expect(names('rule')).toEqual(new Set(ruleFields));
});
