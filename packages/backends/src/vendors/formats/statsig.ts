import type { FlagSet } from 'halyard-flags';
import { hash } from '../sdk/hash';
import { split } from '../sdk/user';
import type { Attributes, User } from '../sdk/vendor';

const KINDS = ['feature_gates', 'dynamic_configs', 'layer_configs'] as const;

interface Entry {
  value: unknown;
  rule_id?: string;
  group_name?: string | null;
}

/** A reply of Statsig's `initialize`. Its names are hashed, unless `hash_used` is `none`. */
export type StatsigValues = { hash_used?: string } & { [Kind in (typeof KINDS)[number]]?: Record<string, Entry> };

/** The fields of Statsig's user that have no place under `custom`. */
const FIELDS = ['customIDs', 'email', 'ip', 'userAgent', 'country', 'locale', 'appVersion', 'privateAttributes'];

export function toStatsig({ id, ...attributes }: User): Attributes {
  const [fields, custom] = split(attributes, FIELDS);
  return { userID: id, ...fields, custom };
}

export const fromStatsig = (user: Attributes): User => ({
  id: user.userID as string | undefined,
  ...split(user, FIELDS)[0],
  ...(user.custom as Attributes),
});

const own = <T>(record: Record<string, T> | undefined, key: string | number) =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

/** What a key names: a gate, a config, an experiment or a layer, or as `name.parameter` one of their parameters. */
export function locate(values: StatsigValues, key: string) {
  const [name = '', parameter] = key.split(/\.(.+)/);
  for (const kind of KINDS) {
    const entry = own(values[kind], name) ?? own(values[kind], hash(name));
    const value = parameter ? own(entry?.value as Attributes, parameter) : entry?.value;
    if (value !== undefined) return { kind, name, parameter, value, entry: entry! };
  }
}

/** `asked` collects the keys that were found, which are all that can be listed of hashed names. */
export const statsigFlags = (values: StatsigValues, asked: Set<string>): FlagSet => ({
  keys: () => (values.hash_used === 'none' ? KINDS.flatMap((kind) => Object.keys(values[kind] ?? {})) : [...asked]),
  evaluate(key) {
    const found = locate(values, key);
    if (!found) return undefined;
    asked.add(key);
    return {
      value: found.value,
      variant: found.entry.group_name ?? undefined,
      ruleId: found.entry.rule_id,
      reason: 'UNKNOWN',
    };
  },
});
