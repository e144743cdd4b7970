// A seeded payload in GrowthBook's format, and users for it. Of every 20 flags, 8 are plain values, 6 are targeted,
// 3 are percentage rollouts, 2 are experiments, and 1 has a prerequisite and a saved group.

const COUNTRIES = 'AR AU BR CA DE ES FR GB IN JP KE US'.split(' ');
const PLANS = ['free', 'pro', 'team', 'enterprise'];
const VALUES = [true, false, 'teal', 40, { pageSize: 20, columns: [2, 3] }];

/** Draws from a Park–Miller sequence. */
function dice(seed) {
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  return { below, oneOf: (choices) => choices[below(choices.length)] };
}

const CONDITIONS = [
  ({ oneOf }) => ({ country: { $in: [1, 2, 3].map(() => oneOf(COUNTRIES)) } }),
  ({ oneOf, below }) => ({ plan: oneOf(PLANS), 'team.size': { $gte: below(50) + 1 } }),
  () => ({ beta: true, email: { $regex: '\\.(com|org)$' } }),
  ({ below }) => ({ version: { $vgte: `3.${below(12)}.0` } }),
  () => ({ $or: [{ plan: 'enterprise' }, { labels: { $elemMatch: { $eq: 'pilot' } } }] }),
];

export const flagKey = (index) => `flag-${index}`;
const byId = { hashAttribute: 'id', hashVersion: 2 };
const offUnless = (...rules) => ({ defaultValue: false, rules });

const plain = (draw) => ({ defaultValue: structuredClone(draw.oneOf(VALUES)) });
const targeted = (draw) =>
  offUnless(...['first', 'second'].map((id) => ({ id, condition: draw.oneOf(CONDITIONS)(draw), force: true })));
const rollout = () => offUnless({ id: 'rollout', force: true, coverage: 0.3, ...byId });
const experiment = (_, index) => ({
  defaultValue: 'control',
  rules: [
    {
      id: 'test',
      key: `test-${index}`,
      seed: `salt-${index}`,
      ...byId,
      coverage: 0.9,
      variations: ['control', 'bold', 'quiet'],
      weights: [0.34, 0.33, 0.33],
      meta: ['0', '1', '2'].map((key) => ({ key })),
    },
  ],
});
/** Its prerequisite is one of the rollouts. */
const dependent = (_, index) =>
  offUnless(
    { parentConditions: [{ id: flagKey(index - 4), condition: { value: true }, gate: true }] },
    { id: 'staff', condition: { id: { $inGroup: 'staff' } }, force: true },
  );

const MIX = [
  [plain, 8],
  [targeted, 6],
  [rollout, 3],
  [experiment, 2],
  [dependent, 1],
].flatMap(([kind, share]) => Array(share).fill(kind));

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export function payloadOf(flags, groupSize = 1000) {
  const draw = dice(11);
  return {
    features: Object.fromEntries(times(flags, (index) => [flagKey(index), MIX[index % MIX.length](draw, index)])),
    savedGroups: { staff: times(groupSize, (index) => `user-${index * 7}`) },
  };
}

export function usersOf(count) {
  const { below, oneOf } = dice(23);
  return times(count, (index) => ({
    id: `user-${index}`,
    email: `person${index}@example.${oneOf(['com', 'org', 'net'])}`,
    country: oneOf(COUNTRIES),
    plan: oneOf(PLANS),
    beta: below(5) === 0,
    version: `3.${below(12)}.${below(5)}`,
    labels: below(10) < 3 ? ['pilot', 'mail'] : ['mail'],
    team: { size: below(80) + 1 },
  }));
}
