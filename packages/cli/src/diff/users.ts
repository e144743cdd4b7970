import { isRecord, type Payload } from '../../../rules/src';
import type { Attributes } from '../file/attributes';
import { demandsOf, type Demand } from '../file/conditionParts';
import type { Pair } from './affected';
import { setAttribute, type Context } from './context';
import { kindsOf, type Kind } from './kinds';
import { createRandom } from './random';
import { withGroups, type Targeting } from './targeting';

/** The users on whom some flags are compared. */
interface Population {
  /** Shares are of these. */
  sample: Iterable<Context>;
  /** Users who were made to fit one rule each, so that a change for few users is not missed. */
  witnesses: Iterable<Context>;
}

/** One witness in so many has no id, like a visitor who has not signed in. */
const ANONYMOUS_EVERY = 16;
/** Attributes of which a rule names a few among very many, so that the named must not make up half of the sample. */
const PERSONAL = /(^|[._])(id|e?mail|email_?[aA]ddress)$|[a-z](Id|ID|Email)$/;

/** The conditions of both sides with their groups written out, those that only one side has first. */
function changedFirst({ conditions }: Targeting, payloads: Pair<Payload>): unknown[] {
  const [before, after] = payloads.map((payload, side) => {
    const whole = conditions[side]!.map((condition) => withGroups(condition, payload));
    return new Map(whole.map((condition) => [JSON.stringify(condition), condition]));
  });
  const isShared = ([label]: [string, unknown]) => Number(before!.has(label) && after!.has(label));
  return [...new Map([...after!, ...before!])]
    .sort((a, b) => isShared(a) - isShared(b))
    .map(([, condition]) => condition);
}

/** Makes users from the rules. Each has its own ids, and of every other attribute any kind of value, all equally likely. */
export function generateUsers(
  targeting: Targeting,
  payloads: Pair<Payload>,
  declared: Attributes | undefined,
  size: number,
): Population {
  const random = createRandom();
  const conditions = changedFirst(targeting, payloads);
  const demands = new Map<string, Demand[]>();
  for (const demand of conditions.flatMap((condition) => [...demandsOf(condition)])) {
    if (!demands.get(demand.attribute)?.push(demand)) demands.set(demand.attribute, [demand]);
  }
  const kinds = new Map(Array.from(demands, ([name, asked]) => [name, kindsOf(asked, declared?.get(name), random)]));
  const hashed = new Set(targeting.hashed);
  const ids = new Set([...hashed, ...[...kinds.keys()].filter((name) => PERSONAL.test(name))]);
  const give = (user: Context, name: string, from: Kind[] | undefined) => {
    const kind = from && random.pick(from);
    if (kind) setAttribute(user, name, random.pick(kind));
  };

  function createUser(withIds: boolean, withOthers: boolean) {
    const user: Context = {};
    for (const name of withIds ? ids : []) {
      // What is hashed is a name, and no path.
      if (hashed.has(name)) user[name] = random.id();
      else setAttribute(user, name, /mail/i.test(name) ? `${random.id()}@mail.test` : random.id());
    }
    if (withOthers) for (const [name, { all }] of kinds) if (!ids.has(name)) give(user, name, all);
    return user;
  }

  /** What is negated is left to chance. */
  function fit(user: Context, condition: unknown) {
    for (const [name, match] of Object.entries(isRecord(condition) ? condition : {})) {
      if (name === '$and' && Array.isArray(match)) for (const part of match) fit(user, part);
      else if (name === '$or' && Array.isArray(match)) fit(user, random.pick(match));
      else give(user, name, kinds.get(name)?.passing.get(match));
    }
  }

  function* sample() {
    for (let made = 0; made < size; made++) yield createUser(true, true);
  }

  function* witnesses(): Generator<Context, void, void> {
    if (!conditions.length) return yield {};
    for (let made = 0; made < size; made++) {
      // With no other attributes, no earlier rule takes the user.
      const user = createUser(random.below(ANONYMOUS_EVERY) > 0, random.below(2) > 0);
      // The second condition may be that of a prerequisite.
      if (random.below(2)) fit(user, random.pick(conditions));
      if (made % 4 === 3) for (const name of ids) give(user, name, kinds.get(name)?.all);
      fit(user, conditions[made % conditions.length]);
      yield user;
    }
  }

  return { sample: sample(), witnesses: witnesses() };
}
