// The flags of every app. A value of `greeting` or `offer` starts with the name of the person whom it is for.
import { TRIALS } from '../apps/shared/keys';

const forEach = (names: string[], rule: (name: string) => object) =>
  names.map((name) => ({ condition: { name }, ...rule(name) }));

const offerTo = (name: string) => ({ key: `offer-${name}`, variations: [`${name}-a`, `${name}-b`], hashVersion: 2 });

/** An experiment that gives everybody the variation at this index, unless they have an assignment. */
const experiment = (key: string, variations: string[], winner: 0 | 1, condition?: object) => ({
  defaultValue: 'none',
  rules: [{ key, variations, weights: [1 - winner, winner], hashVersion: 2, condition }],
});

/** Ten experiments, whose keys are new in each round. Their values are `<round>-a` and `<round>-b`. */
export const trials = (round: number, winner: 0 | 1) =>
  Object.fromEntries(
    TRIALS.map((flag) => [
      flag,
      experiment(`checkout-redesign-${flag}-${round}`, [`${round}-a`, `${round}-b`], winner),
    ]),
  );

export const FLAGS = {
  greeting: {
    defaultValue: 'visitor-hello',
    rules: forEach(['ann', 'bob'], (name) => ({ force: `${name}-hello` })),
  },
  offer: { defaultValue: 'none', rules: [...forEach(['ann', 'bob'], offerTo), offerTo('visitor')] },
  workspace: {
    defaultValue: 'none',
    rules: ['acme', 'globex'].map((org) => ({ condition: { org }, force: `${org} tools` })),
  },
  reports: { defaultValue: false, rules: [{ condition: { plan: 'pro' }, force: true }] },
  editor: { defaultValue: false, rules: [{ condition: { org: { $exists: true } }, force: true }] },
  sort: experiment('sort', ['newest', 'cheapest'], 0),
  perk: experiment('perk', ['discount', 'upgrade'], 0, { plan: 'pro' }),
  ...trials(0, 0),
  // No page reads this one.
  'fraud-threshold': { defaultValue: 'above-9000' },
};
