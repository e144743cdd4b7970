import { inspect } from 'node:util';
import { GrowthBook } from '@growthbook/growthbook';
import { GrowthBook as GrowthBook1 } from '@growthbook/growthbook-react';
import { runExperiment } from 'halyard-flags';
import { createRuleSet, isRecord } from '../src';
import { createGenerator, flagKeys } from './generate';
import { asGrowthBook, holds, memoryStore, open, subjectOf } from './support';

// RULES_RUNS=50000 npx jest packages/rules/test/differential compares over a million answers.
const runs = Number(process.env.RULES_RUNS ?? 500);
const firstSeed = Number(process.env.RULES_SEED ?? 1);

const copy = (value) => JSON.parse(JSON.stringify(value));
const sortKeys = (_, value) =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
const { error } = console;
// GrowthBook logs every unknown operator and bad weight. A spy would keep all those calls in memory.
beforeAll(() => void (console.error = () => {}));
afterAll(() => void (console.error = error));

/** GrowthBook does not expose a user again for a new `phase` or `bucketVersion`. */
function firstOfEachVariation(exposures) {
  const seen = new Map<string, Set<string>>();
  return exposures.filter(({ experiment, result }) => {
    const variation = JSON.stringify([result.hashAttribute, result.hashValue, experiment.key, result.variationId]);
    const round = JSON.stringify([experiment.phase, experiment.bucketVersion || 0]);
    const rounds = seen.get(variation) ?? new Set();
    const isNewRound = rounds.size > 0 && !rounds.has(round);
    seen.set(variation, rounds.add(round));
    return !isNewRound;
  });
}

/** Both SDKs on the same inputs, of which attributes count as their JSON. With no hosts and no client key, GrowthBook's opens nothing. */
function openBoth({ payload, user, settings = {}, overrides = {}, documents }) {
  const [ourStore, theirStore] = [0, 1].map(() => documents && memoryStore(copy(documents)));
  const ours = open(payload, user, { experiments: { forceByQuery: true, ...settings }, stickyBuckets: ourStore });
  for (const [key, value] of Object.entries(overrides)) ours.client.override(key, value);
  const exposures = [];
  const theirs = new GrowthBook({
    ...payload,
    ...settings,
    attributes: copy(user),
    forcedFeatureValues: new Map(Object.entries(overrides)),
    trackingCallback: (experiment, result) => void exposures.push({ experiment, result }),
    ...(documents && {
      stickyBucketAssignmentDocs: copy(documents),
      stickyBucketService: {
        saveAssignments: async (saved) => theirStore.saveAssignments(saved),
        getAllAssignments: async () => ({}),
      },
    }),
  });
  return {
    feature: (key) => [asGrowthBook(ours.client.getFeature(key)), theirs.evalFeature(key)],
    inline: (experiment) => [runExperiment(ours.client, experiment), theirs.run(experiment)],
    effects: () => [
      [firstOfEachVariation(ours.exposures), ourStore?.documents],
      [exposures, theirStore?.documents],
    ],
  };
}

/** Runs `check` for each seed. It compares pairs with `agree`, which shows the inputs of a difference. */
function forSeeds(name, check) {
  test(
    name,
    () => {
      for (let seed = firstSeed; seed < firstSeed + runs; seed++) {
        check(createGenerator(seed), ([ours, theirs], inputs) => {
          if (JSON.stringify(ours, sortKeys) === JSON.stringify(theirs, sortKeys)) return;
          const about = `seed ${seed}: ${inspect(inputs, { depth: null, breakLength: 200 })}`;
          expect({ about, answer: ours }).toEqual({ about: 'no difference', answer: theirs });
        });
      }
    },
    20_000 + runs * 100,
  );
}

describe('answers equal those of GrowthBook 2.2.0', () => {
  forSeeds('for conditions and their negations', (make, agree) => {
    const conditions = Array.from({ length: 5 }, () => make.condition()).flatMap((one) => [one, { $not: one }]);
    const features = { ...conditions.map((condition) => ({ rules: [{ condition, force: true }] })) };
    const { savedGroups } = make.payload();
    for (const user of [make.user(), make.user()]) {
      const both = openBoth({ payload: { features, savedGroups }, user });
      conditions.forEach((condition, index) => agree(both.feature(`${index}`), { condition, user, savedGroups }));
    }
  });

  forSeeds('for flags read one after another, exposures included', (make, agree) => {
    const inputs = {
      payload: make.payload(),
      user: make.user(),
      settings: make.settings(),
      overrides: make.overrides(),
    };
    const both = openBoth(inputs);
    for (const key of flagKeys) agree(both.feature(key), { key, ...inputs });
    agree(both.effects(), inputs);
  });

  forSeeds('for flags under sticky bucketing, stored documents included', (make, agree) => {
    const user = make.user();
    const inputs = { payload: make.payload(true), user, settings: make.settings(), documents: make.documents(user) };
    for (const key of flagKeys) {
      const both = openBoth(inputs);
      agree(both.feature(key), { key, ...inputs });
      agree(both.effects(), { key, ...inputs });
    }
  });

  forSeeds('for inline experiments', (make, agree) => {
    const user = make.user();
    const documents = make.chance(0.5) ? make.documents(user) : undefined;
    const payload = make.payload(!!documents);
    for (let count = 0; count < 4; count++) {
      const inputs = { payload, user, documents, settings: make.settings(), overrides: make.overrides() };
      const experiment = make.inline(!!documents);
      const both = openBoth(inputs);
      agree(both.inline(experiment), { experiment, ...inputs });
      agree(both.effects(), { experiment, ...inputs });
    }
  });
});

/** What 2.x changed apart from coercion: unknown operators, `{}`, inherited paths and odd `$elemMatch` operands. */
const changedSince1 = /\$new|\$x|\{\}|constructor|\$elemMatch(":[^{]|.*\$(or|and|nor|savedGroup))/;

forSeeds('with typeCoercion, conditions hold as in GrowthBook 1.8.0', (make, agree) => {
  const savedGroups = { g0: make.list(), g1: { type: 'list', attributeKey: 'a', values: make.list() } };
  for (let count = 0; count < 10; count++) {
    const [condition, user] = [make.condition(), make.user()];
    if (changedSince1.test(JSON.stringify(condition))) continue;
    const features = { flag: { defaultValue: false, rules: [{ condition, force: true }] } };
    let theirs = false;
    try {
      theirs = new GrowthBook1({ features, savedGroups, attributes: copy(user) }).isOn('flag');
    } catch {
      // 1.x throws at the caller where 2.x fails the condition.
    }
    agree([holds(condition, user, { savedGroups, typeCoercion: true }), theirs], { condition, user, savedGroups });
  }
});

forSeeds('after an update, flags evaluate as in a fresh rule set, and only those in the diff change', (make, agree) => {
  const [before, other] = [make.payload(), make.payload()];
  const after = copy(before);
  for (const section in after) {
    for (const key in { ...before[section], ...other[section] }) {
      if (!make.chance(0.15)) continue;
      if (key in other[section]) after[section][key] = other[section][key];
      else delete after[section][key];
    }
  }
  const user = make.user();
  const read = (set) => flagKeys.map((key) => set.evaluate(key, subjectOf(user)));
  const old = createRuleSet(before);
  const oldResults = read(old);
  const updated = createRuleSet(after);
  const fresh = read(createRuleSet(after));
  const changed = updated.diff(old);
  agree([read(updated), fresh], { before, after, user });
  agree([flagKeys.map((key, index) => (changed.has(key) ? fresh : oldResults)[index]), fresh], { before, after, user });
});
