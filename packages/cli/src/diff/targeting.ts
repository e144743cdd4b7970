import { isRecord, own, walk, type Payload } from '../../../rules/src';
import { JUNCTIONS } from '../file/conditionParts';
import { rulesOf, variationsOf } from '../file/flagParts';
import type { Pair } from './affected';

/** What the rules of some flags look at. */
export interface Targeting {
  /** The distinct conditions of each side. */
  conditions: Pair<unknown[]>;
  /** The attributes that identify a user. */
  hashed: string[];
}

export function targetingOf(keys: string[], payloads: Pair<Payload>): Targeting {
  const hashed = new Set<string>();
  function conditionsOf({ features, contextualBandits }: Payload) {
    const found = new Map<string, unknown>();
    const add = ({ condition }: { condition?: unknown }) =>
      isRecord(condition) && found.set(JSON.stringify(condition), condition);
    for (const [, rule] of keys.flatMap((key) => rulesOf(own(features, key)))) {
      add(rule);
      if (rule.contextualBanditRef) walk(own(contextualBandits, rule.contextualBanditRef), add);
      if (rule.coverage !== undefined || rule.range || variationsOf(rule).length)
        hashed.add(String(rule.hashAttribute || 'id'));
      walk(
        rule.filters,
        (filter) => 'ranges' in filter && hashed.add(typeof filter.attribute === 'string' ? filter.attribute : 'id'),
      );
    }
    return [...found.values()];
  }
  return { conditions: [conditionsOf(payloads[0]), conditionsOf(payloads[1])], hashed: [...hashed] };
}

function listOf(group: unknown): unknown[] {
  const list = isRecord(group) ? group.values : group;
  return Array.isArray(list) ? list : [];
}

const GROUP_OPERATORS: Record<string, string> = { $inGroup: '$in', $notInGroup: '$nin' };

/** A condition with its saved groups written out, so that it says by itself whom it matches. */
export function withGroups(condition: unknown, payload: Payload, within: string[] = []): unknown {
  const groupOf = (id: unknown) => own(payload.savedGroups, String(id));

  function writeOutMatch(match: unknown): unknown {
    if (!isRecord(match)) return match;
    const entries = Object.entries(match).map(([name, operand]) => {
      const plain = own(GROUP_OPERATORS, name);
      return plain ? [plain, listOf(groupOf(operand))] : [name, writeOutMatch(operand)];
    });
    return Object.fromEntries(entries);
  }

  function writeOutGroup(reference: unknown): unknown {
    const { id, attributeKey } = isRecord(reference) ? reference : ({} as Record<string, unknown>);
    const group = groupOf(id);
    if (!isRecord(group) || within.includes(String(id))) return {};
    if (group.type === 'condition') return withGroups(group.condition, payload, [...within, String(id)]);
    if (group.type === 'remote') return { __gb_remoteGroupIds: { $all: [id] } };
    return { [String(attributeKey ?? group.attributeKey)]: { $in: group.values } };
  }

  if (!isRecord(condition)) return {};
  const parts = Object.entries(condition).map(([name, operand]) => {
    if (name === '$savedGroup') return writeOutGroup(operand);
    if (name === '$not') return { $not: withGroups(operand, payload, within) };
    const isJunction = JUNCTIONS.includes(name) && Array.isArray(operand);
    return { [name]: isJunction ? operand.map((part) => withGroups(part, payload, within)) : writeOutMatch(operand) };
  });
  return { $and: parts };
}

const LIST_SAMPLE = 200;

/**
 * The payloads with their saved lists cut to a sample of each set of values that are in the same lists. Users made from
 * these differ in the same ways, and a list of 100,000 ids is not gone through for every flag.
 */
export function withShortLists(payloads: Pair<Payload>): Pair<Payload> {
  const memberships = new Map<unknown, string>();
  payloads.forEach(({ savedGroups }, side) => {
    Object.values(savedGroups ?? {}).forEach((group, index) => {
      for (const value of listOf(group)) memberships.set(value, `${memberships.get(value) ?? ''}${side}.${index},`);
    });
  });
  const counts = new Map<string, number>();
  const kept = new Set<unknown>();
  for (const [value, lists] of memberships) {
    const count = counts.get(lists) ?? 0;
    if (count < LIST_SAMPLE) kept.add(value);
    counts.set(lists, count + 1);
  }

  function shorten(payload: Payload): Payload {
    const groups = Object.entries(payload.savedGroups ?? {}).map(([id, group]) => {
      const values = listOf(group).filter((value) => kept.has(value));
      return [id, isRecord(group) ? { ...group, values } : values] as const;
    });
    return { ...payload, savedGroups: Object.fromEntries(groups) };
  }
  return [shorten(payloads[0]), shorten(payloads[1])];
}
