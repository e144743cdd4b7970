import fc from 'fast-check';
import { faultyServer } from '../../../../test-support/faultyServer';
import { createWorld, FAILURES } from './world';

const KEYS = ['a', 'b', 'c'];

const value = fc.constantFrom('x', 'y', '', 0, true, { n: 1 });
const ruleOf = (key: string) =>
  fc.oneof(
    fc.record({ condition: fc.constantFrom({ plan: 'pro' }, { id: { $in: ['u1', 'ü3'] } }), force: value }),
    fc.record({ force: value, coverage: fc.constantFrom(0.3, 0.7) }),
    fc.record({
      key: fc.constantFrom(`${key}-1`, `${key}-2`),
      variations: fc.constant(['x', 'y']),
      weights: fc.constantFrom([0.5, 0.5], [0.1, 0.9], [0.9, 0.1]),
    }),
  );
const flagOf = (key: string) => fc.record({ defaultValue: value, rules: fc.array(ruleOf(key), { maxLength: 2 }) });
const features = fc.record({ a: flagOf('a'), b: flagOf('b'), c: flagOf('c') }, { requiredKeys: ['a'] });

/** With local evaluation, `c` follows `a` without changing itself. */
const dependant = {
  defaultValue: 'off',
  rules: [{ parentConditions: [{ id: 'a', condition: { value: 'x' } }], force: 'on' }],
};
const context = fc.record({ id: fc.constantFrom('u1', 'u2', 'ü3'), plan: fc.constantFrom('free', 'pro') });

const step = (name: string, weight: number, argument = fc.constant<unknown>(undefined)) => ({
  arbitrary: fc.tuple(fc.constant(name), argument),
  weight,
});

test.each([
  ['in the page', false, features.map((flags) => ({ ...flags, c: dependant }))],
  ['on the server', true, features],
])(
  'after any order of events, values evaluated %s are fresh and exposures are those of the reads',
  async (_, remote, flags) => {
    const steps = fc.oneof(
      step('edit', 1, flags),
      step('push', 2, flags),
      step('fetch', 2),
      step('answer', 3),
      step('answerLate', 1),
      step('fail', 1, fc.constantFrom(...Object.keys(FAILURES))),
      step('setContext', 2, context),
      step('read', 5, fc.constantFrom(...KEYS)),
    );
    const server = await faultyServer(() => ({}));
    let exposures = 0;
    const holds = fc.asyncProperty(
      flags,
      context,
      fc.array(steps, { minLength: 5, maxLength: 40, size: 'max' }),
      async (first, user, events) => {
        const world = await createWorld(server, remote, first, user);
        try {
          for (const [name, argument] of events) {
            await world[name](argument);
            world.check(KEYS);
          }
        } finally {
          exposures += await world.close();
        }
      },
    );
    try {
      await fc.assert(holds, { seed: Number(process.env.SEED ?? 2026), numRuns: Number(process.env.RUNS ?? 50) });
    } finally {
      await server.close();
    }
    expect(exposures).toBeGreaterThan(20);
  },
  600_000,
);
