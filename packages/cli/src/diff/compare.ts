import { createRuleSet, type Payload } from '../../../rules/src';
import { append } from '../../../rules/src/diff';
import { createEvaluator } from '../evaluator';
import type { Attributes } from '../file/attributes';
import { withPrerequisites } from '../file/flagParts';
import { affectedFlags, type Pair } from './affected';
import type { Context } from './context';
import { impactOf, type Impact } from './impact';
import { createTally } from './tally';
import { targetingOf, withShortLists } from './targeting';
import { generateUsers } from './users';

export const SAMPLE = { most: 10_000, least: 100 };
/** Flags times users. The sample shrinks to keep within it, so that a change to every flag does not take minutes. */
const BUDGET = 1_000_000;
/** Flags with more prerequisites share their users, or each link of a chain would evaluate all the others. */
const MAX_PREREQUISITES = 16;

interface Comparing {
  /** Without them, users are generated. */
  users?: Context[] | undefined;
  /** How many to generate. */
  sample?: number | undefined;
  attributes?: Attributes | undefined;
}

/** Flags whose rules look at the same things are compared on the same users. */
function groupsOf(keys: string[], payloads: Pair<Payload>): string[][] {
  const groups = new Map<string, string[]>();
  for (const key of keys) {
    const involved = withPrerequisites([key], payloads, MAX_PREREQUISITES);
    append(groups, involved.length > MAX_PREREQUISITES ? '' : JSON.stringify(targetingOf(involved, payloads)), key);
  }
  return [...groups.values()];
}

/** Evaluates the flags that a change may affect before and after it, and leaves out those that it only might have. */
export function compare(payloads: Pair<Payload>, { users, sample, attributes }: Comparing): Impact[] {
  const changes = affectedFlags(payloads);
  const before = createRuleSet(payloads[0]);
  const after = createRuleSet(payloads[1]);
  const size = sample ?? Math.max(SAMPLE.least, Math.min(SAMPLE.most, Math.floor(BUDGET / changes.size)));
  const models = withShortLists(payloads);
  const impacts = new Map<string, Impact>();

  for (const keys of users ? [[...changes.keys()]] : groupsOf([...changes.keys()], payloads)) {
    const tallies = keys.map((key) => ({ key, ...createTally() }));
    const count = (contexts: Iterable<Context>) => {
      for (const user of contexts) {
        const old = createEvaluator(before, user);
        const now = createEvaluator(after, user);
        for (const { key, add } of tallies) add(user, old(key), now(key));
      }
      return tallies.map(({ take }) => take());
    };
    const population = users
      ? { sample: users, witnesses: [] }
      : generateUsers(targetingOf(withPrerequisites(keys, payloads), payloads), models, attributes, size);
    const sampled = count(population.sample);
    const witnessed = count(population.witnesses);
    keys.forEach((key, index) =>
      impacts.set(key, impactOf(key, changes.get(key)!, sampled[index]!, witnessed[index]!)),
    );
  }

  return Array.from(changes.keys(), (key) => impacts.get(key)!).filter(
    ({ change, moves, experiments }) => change !== 'indirect' || moves.length || experiments.length,
  );
}
