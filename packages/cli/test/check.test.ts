import { readFileSync } from 'node:fs';
import { vocabulary } from '../../rules/src';
import { placeOf, workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const rule = (fields) => `a:\n  defaultValue: 1\n  rules:\n    - { ${fields} }\n`;
const when = (condition) => rule(`force: 2, condition: { ${condition} }`);
const needs = (key, id) => `${key}: { rules: [{ force: 1, parentConditions: [{ id: ${id} }] }] }\n`;
const after = (condition) => `b: true\n${rule(`force: 2, parentConditions: [{ id: b, condition: ${condition} }]`)}`;
const value = (text, key = 'a') => `${key}:\n  defaultValue: ${text}\n`;
const block = (lines) => `a:\n  defaultValue: 1\n  rules:\n${lines.map((line) => `    ${line}\n`).join('')}`;
const match = (line) => block(['- force: 2', '  condition:', `    ${line}`]);
const staged = (overrides) =>
  `environments: [dev, prod]\nfeatures:\n  a: { defaultValue: 1, environments: { ${overrides} } }\n`;
const declaring = (condition, fields = '') => `
attributes: { country: string, plan: [free, pro], account.seats: number, tags: 'string[]', app: version, since: date }
features: { a: { rules: [{ force: 1, condition: { ${condition} }, ${fields} }] } }`;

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
  [declaring('cuontry: DE'), 'cuontry', 'unknown-attribute', 'Did you mean "country"?'],
  [declaring('$or: [{ account.seat: 1 }]'), 'account.seat:', 'unknown-attribute', 'Did you mean "account.seats"?'],
  [declaring('', 'hashAttribute: device'), 'device', 'unknown-attribute', 'Declare it'],
  [declaring('plan: { $in: [free, por] }'), 'por', 'invalid-value', 'Did you mean "pro"?'],
  [declaring('account.seats: "5"'), '"5"', 'invalid-value', 'Write a number'],
  [declaring('country: 49'), '49', 'invalid-value', 'Put it in quotes'],
  [declaring('tags: vip'), 'vip', 'invalid-value', 'Use $in'],
  [declaring('app: { $gt: 1.2.3 }'), '1.2.3', 'invalid-value', 'Write $vgt'],
  ['attributes: { a: strnig }\nfeatures: {}\n', 'strnig', 'invalid-value', 'Did you mean "string"?'],
  [staged('prdo: {}'), 'prdo', 'unknown-environment', 'Did you mean "prod"?'],
  ['features: { a: { environments: { prod: {} } } }', 'prod', 'unknown-environment', 'List every name'],
  [staged('prod: { defaultValue: text }'), 'text', 'mixed-types', 'one type'],
  [staged('prod: { rules: [{ force: 2, coverage: 50 }] }'), '50', 'invalid-value', 'write 0.5'],
  [staged('prod: { owner: me }'), 'owner', 'unknown-field', 'defaultValue, rules'],
  [
    `${staged('')}  b: { environments: { dev: { defaultValue: 1 } } }\n  ${needs('c', "'b'")}`,
    "'b'",
    'missing-prerequisite',
    'does not exist in "prod"',
  ],
];
const WARNINGS = [
  [`${rule('force: 2')}    - force: 3\n`, 'force: 3', 'unreachable-rule', 'rule 1 already applies'],
  [`${when('x: 1')}    - force: 3\n      condition: { x: 1, y: 1 }\n`, 'force: 3', 'unreachable-rule', 'Move it up'],
  [rule('condition: { x: 1 }'), '{ condition', 'empty-rule', 'gives no value'],
  ['a: { defaultVaule: true }\n', 'defaultVaule', 'misspelt-definition', 'Did you mean "defaultValue"?'],
  ['featurs:\n  a: { defaultValue: 1 }\n', 'featurs', 'misspelt-definition', 'name it "features"'],
  ['a: off\n', 'a', 'text-for-boolean', 'counts as on'],
  [when('zip: 01234'), '01234', 'changed-number', 'put it in quotes'],
  [when('plan:pro'), 'plan:pro', 'missing-space', 'Write "plan: pro"'],
  [when('plan = pro'), 'plan =', 'missing-space', 'Write "plan: pro"'],
  ['a:\n  defaultValue:true\n', 'defaultValue', 'missing-space', 'a colon and a space'],
  [when('plan: pro, team'), 'team', 'missing-value', 'put a list in [ ]'],
  [value('#ff0000'), 'defaultValue', 'missing-value', '#ff0000 starts a comment'],
  [value('We are #1 in town'), 'We', 'missing-value', 'the text ends before it'],
  ...['OFF', '"False"', 'false,', 'false;', 'N', 'disabled', 'flase', 'None', '“false”', '"0"'].map((text) => [
    value(text),
    'defaultValue',
    'text-for-boolean',
    'counts as on',
  ]),
  ['{ "a": "FALSE" }', '"a"', 'text-for-boolean', 'counts as on'],
  [value('yes'), 'defaultValue', 'text-for-boolean', 'gets its fallback'],
  [value('{ size: 5, dark: off }'), 'off', 'text-for-boolean', 'counts as on'],
  [when('beta: yes'), 'yes', 'text-for-boolean', 'write true'],
  [when('beta: "false"'), '"false"', 'text-for-boolean', 'write false'],
  ['a: { enabled: false }\n', 'a', 'object-for-boolean', 'counts as on'],
  ['a: { enabled: false, text: Hi }\n', 'a', 'object-for-boolean', 'put it under "defaultValue"'],
  [value('{ enabled: false }'), 'defaultValue', 'object-for-boolean', 'counts as on'],
  [value('\n    - false'), 'defaultValue', 'object-for-boolean', 'is a list'],
  ['a: { enabled: true, rollout: 0.1 }\n', 'a', 'misspelt-definition', 'give it a "defaultValue"'],
  ['a:\n  - defaultValue: false\n', 'a', 'misspelt-definition', 'with no dash'],
  ['feature_gates: { a: { value: true } }', 'feature', 'misspelt-definition', 'one flag with this value'],
  ['a: true\nrules: []\n', 'rules', 'misplaced-field', 'indent it'],
  ...['1.10', '0x1F', '0o17', '12e3', '+4912345', '9007199254740993'].map((text) => [
    value(text),
    text,
    'changed-number',
    'in quotes',
  ]),
  [value('2.0', 'api-version'), '2.0', 'changed-number', 'the number 2.'],
  ['{ "savedGroups": { "s": [9007199254740993] }, "features": {} }', '900', 'changed-number', '9007199254740992'],
  ['x-v: &v 1.10\nfeatures: { a: { defaultValue: *v } }\n', '*v', 'changed-number', '1.10 is read'],
  [value('1,000'), '1,000', 'text-for-number', 'write 1000'],
  [value('1_000'), '1_000', 'text-for-number', 'write 1000'],
  [value('0,5'), '0,5', 'text-for-number', 'write 0.5'],
  [when('age: { $gt: "18" }'), '"18"', 'text-for-number', 'no number matches'],
  [when('id: { $in: [a1, 123] }'), '123', 'mixed-list', 'put it in quotes'],
  [match('plan: pro,'), 'pro,', 'stray-character', 'includes the ","'],
  [match('plan: “pro”'), '“', 'stray-character', 'curly quotes'],
  [match('plan: "pro "'), '"pro', 'stray-character', 'white space'],
  ['ab\u200b: true\n', 'ab', 'stray-character', 'U+200B'],
  [value('false // soon'), 'false', 'stray-character', 'with its comment'],
  [value('${FLAG}'), '${', 'stray-character', 'no variable'],
  [when('email: { $regex: "\\bjo" }'), '"\\b', 'stray-character', 'backslash twice'],
  [when('email: { $regex: /@x$/i }'), '/@', 'stray-character', '$regexi'],
  [match('id:\n          $in:\n            - u1\n              u2'), 'u1', 'joined-lines', 'missing dash'],
  [match('coverage: 0.5'), 'coverage', 'misplaced-field', 'indent it less'],
  [match('hashAttribute: device'), 'hashAttribute', 'misplaced-field', 'indent it less'],
  [value('{ size: 1, rules: [{ force: 1 }] }'), 'rules', 'misplaced-field', 'a part of the value'],
  [block(['- condition: { x: 1 }', '- force: 2']), 'condition', 'empty-rule', 'rule 2 applies without its "condition"'],
  [block(['- { force: 2, condition: { x: 1 } }', '- coverage: 0.1']), 'coverage', 'empty-rule', 'remove the dash'],
  ...[
    ['31.01.2030', '"2030-01-31"'],
    ['01/02/2030', '"2030-02-01" or "2030-01-02"'],
    ['2030-1-5', '"2030-01-05"'],
    ['"Jan 5, 2030"', '"2030-01-05"'],
    ['2030-01-05 10:00', '"2030-01-05T10:00"'],
    ['2030-01-05T10:00:00+02:00', '"2030-01-05T08:00:00.000Z"'],
    ['2030-02-30', 'a day that exists'],
    ['20300105', '"2030-01-05"'],
  ].map(([text, fix]) => [when(`createdAt: { $gte: ${text} }`), text, 'bad-date', `Write ${fix}`]),
  [declaring('since: { $gt: soon }'), 'soon', 'bad-date', 'no ISO date'],
  [when('app: { $gte: 1.10.0 }'), '1.10', 'bad-version', 'write $vgte'],
  [when('app: { $vgte: ^1.2.0 }'), '^', 'bad-version', 'no single version'],
  [when('app: { $veq: "1.2" }'), '"1.2"', 'bad-version', 'lower than "1.2.0"'],
  [when('plan: pro.'), 'pro.', 'literal-match', 'full stop'],
  [when('plan: ｐｒｏ'), 'ｐ', 'stray-character', 'Did you mean "pro"?'],
  [when('city: Ko\u0308ln'), 'Ko', 'stray-character', 'accent'],
  [when('$or: [{ plan: pro }, { plan: Pro }]'), 'Pro', 'other-spelling', '$ini'],
  [when('userId: a, user_id: b'), 'user_id', 'other-spelling', 'is written "userId" above'],
  [when('plan: [pro, team]'), '[pro', 'literal-match', '"$in"'],
  [match('plan: pro, team'), 'pro,', 'literal-match', '"$in"'],
  [when('plan: { $ne: [pro] }'), '[pro', 'literal-match', '$nin'],
  [when('age: ">= 18"'), '">', 'literal-match', '{ "$gte": 18 }'],
  [when('email: "*@x.com"'), '"*', 'literal-match', '$regex'],
  [when('account: { seats: { $gt: 5 } }'), '{ seats', 'literal-match', '"account.seats"'],
  [after('{ value: "true" }'), '"true"', 'literal-match', 'gives a boolean'],
  [after('{}'), '{ id', 'empty-condition', 'also while "b" is off'],
  [when('$or: []'), '$or', 'empty-condition', 'matches everyone'],
  [when('plan: {}'), '{} }', 'empty-condition', 'matches everyone'],
  [rule('force: 2, weights: [0.1, 0.9]'), 'weights', 'ignored-field', 'write "coverage"'],
  [rule('force: 2, coverage: 0.1, hashAttribute: user.id'), 'user.id', 'ignored-field', 'no path'],
  [rule('force: 2, range: [0, 25]'), '[0', 'bad-range', '[0, 0.25]'],
  [
    'savedGroups: { s: [u1] }\nfeatures: { a: { rules: [{ force: 1, condition: { $savedGroup: { id: "s" } } }] } }',
    '"s"',
    'wrong-group',
    '$inGroup',
  ],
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

test('has no doubts about what only looks like a slip', async () => {
  const app = project({
    'flags.yaml': `
x-staff: &staff { email: { $regex: '@example\\.com$' } }
features:
  country: { defaultValue: NO }
  quality: { defaultValue: off, rules: [{ condition: *staff, force: high }] }
  price: { defaultValue: 9.90, rules: [{ force: 1.0, coverage: 0.10 }, { variations: [0.50, 2.0] }] }
  search: { defaultValue: { enabled: false, autocomplete: 'off', limit: 1e-3 } }
  welcome:
    description: Shown first, # since 2020
    defaultValue: Hello, and welcome
      to the shop # a note
    rules:
      - { condition: { country: { $in: [NO, SE] }, lang: no, name: { $lt: m }, referrer: null }, force: 'Hei,' }
      - { condition: { createdAt: { $gte: 2030-01-31, $lt: 2031-01-31T09:00:00Z }, app: { $vgte: '2.1' } }, force: b }
      - { condition: { path: { $regex: /shop/ }, city: 'Paris, Texas', seats: { $in: [1, '1'] } }, force: c }
`,
    'declared.yaml': `
attributes: { beta: string, coverage: number, account: object, tags: 'string[]', plan: { type: [pro], required: true } }
features:
  a: { rules: [{ force: 1, condition: { beta: 'true', coverage: 5, account.any: 1, id: u1, tags: { $in: [x] } } }] }
  b: { rules: [{ force: 1, condition: { tags: { $size: 2, $all: [x] }, plan: { $ini: [PRO] } } }] }
`,
  });
  expect(await app.report('check', 'flags.yaml', 'declared.yaml')).toEqual({ code: 0, ok: true, problems: [] });
});

test('eval, types, build and serve show what check finds', async () => {
  const app = project({ 'flags.yaml': `${rule('force: 2, coverage: 50')}b: OFF\n` });
  const server = await app.serve('flags.yaml');
  await server.stop();
  const results = await Promise.all(['eval', 'types', 'build'].map((name) => app.run(name, 'flags.yaml')));
  for (const { stderr } of [...results, server.output]) {
    expect(stderr).toMatch(/^flags\.yaml:4:29: error: "coverage".*\nflags\.yaml:5:1: warning: "OFF"/);
  }
  expect(results.map(({ code }) => code)).toEqual([0, 0, 1]);
  expect(await app.report('eval', 'flags.yaml', 'a')).toMatchObject({ problems: [{ code: 'invalid-value' }] });
});

test('the schema knows exactly the names that the evaluator does', () => {
  const { definitions } = JSON.parse(readFileSync('packages/cli/assets/flags.schema.json', 'utf8'));
  const names = (definition) => new Set(Object.keys(definitions[definition].properties));
  const { conditionOperators, valueOperators, ruleFields } = vocabulary();
  expect(names('condition')).toEqual(new Set(conditionOperators));
  expect(names('operators')).toEqual(new Set(valueOperators));
  expect(names('rule')).toEqual(new Set(ruleFields));
});
