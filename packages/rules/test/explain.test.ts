import { explain } from '../src';
import { createGenerator, flagKeys } from './generate';
import { subjectOf } from './support';

const trial = { key: 'trial', variations: ['a', 'b'] };
const user = { id: 'u1', plan: 'free' };

function explainRules(rules, context = user, experiments = {}) {
  const features = { flag: { defaultValue: 'none', rules }, off: { defaultValue: false } };
  return explain({ features }, 'flag', subjectOf(context, { experiments })).rules;
}

test.each([
  [{ force: 1, condition: { plan: 'pro' }, coverage: 0 }, 'condition'],
  [{ force: 1, coverage: 0 }, 'coverage'],
  [{ force: 1, range: [0, 0] }, 'range'],
  [{ force: 1, coverage: 1, hashAttribute: 'company' }, 'hashAttribute'],
  [{ force: 1, filters: [{ seed: 's', ranges: [] }] }, 'filters'],
  [{ force: 1, parentConditions: [{ id: 'off', condition: { value: true } }] }, 'parentConditions'],
  [{ ...trial, namespace: ['layer', 0, 0] }, 'namespace'],
  [{ ...trial, hashVersion: 3 }, 'hashVersion'],
  [{ variations: [1] }, 'variations'],
])('%j is skipped for its %s', (rule, cause) => {
  expect(explainRules([rule])).toMatchObject([{ outcome: 'skipped', cause }]);
});

test('a setting can be the cause', () => {
  expect(explainRules([trial], user, { qaMode: true })).toMatchObject([{ outcome: 'skipped', cause: 'qaMode' }]);
});

test('each rule has its outcome, up to the one that decides', () => {
  const holdout = { ...trial, weights: [1, 0], meta: [{ passthrough: true }, {}] };
  expect(explainRules([holdout, { id: 'all', force: 1, coverage: 1 }, { force: 2 }])).toMatchObject([
    { index: 0, kind: 'experiment', outcome: 'passthrough' },
    { index: 1, kind: 'rollout', outcome: 'applied', id: 'all' },
    { index: 2, kind: 'force', outcome: 'unreached' },
  ]);
});

test('on random flags, the deciding rule agrees with the evaluation', () => {
  const outcomes = { force: 'applied', experiment: 'applied', prerequisite: 'blocked', cyclicPrerequisite: 'blocked' };
  for (let seed = 0; seed < 100; seed++) {
    const make = createGenerator(seed);
    const [payload, subject] = [make.payload(), subjectOf(make.user())];
    for (const key of flagKeys) {
      const { evaluation, rules } = explain(payload, key, subject);
      const deciding = rules.find(({ outcome }) => outcome === 'applied' || outcome === 'blocked');
      expect([seed, key, deciding?.outcome]).toEqual([seed, key, outcomes[evaluation?.source]]);
    }
  }
});
