import { atPath, compileCondition } from './condition';
import { isComposite, isRecord } from './equal';
import { isList } from './json';
import { never } from './logic';
import { memberOf } from './operators';
import type { Group } from './scope';

/** The attribute in which an app lists the remote groups that the user is in. */
const REMOTE_GROUP_IDS = '__gb_remoteGroupIds';

/** A malformed group matches nobody, also under `$notInGroup`. */
export const nobody: Group = { lists: never, matches: never };

function listing(values: unknown, ownKey?: unknown, named?: boolean): Group {
  if (!isList(values)) return nobody;
  const has = memberOf(values);
  return {
    lists: (value, wanted) => has(value) === wanted,
    matches: (attributes, scope, key = ownKey as string) =>
      !!named && typeof key === 'string' && atPath(key, has)(attributes, scope),
  };
}

/** Compiles a saved group: a bare array, or a `list`, `condition` or `remote` group. Other types are unknown. */
export function compileGroup(group: unknown, id: string): Group {
  if (!isRecord(group)) return listing(group);
  const { type, attributeKey, condition } = group;
  if (type === 'list') return listing(group.values, attributeKey, true);
  if (type === 'condition')
    return isComposite(condition) ? { lists: never, matches: compileCondition(condition) } : nobody;
  const isMember = atPath(REMOTE_GROUP_IDS, (ids) => isList(ids) && ids.includes(`${id}`));
  return {
    lists: () => null,
    matches: (attributes, scope, key = attributeKey as string) =>
      type === 'remote' ? key === attributeKey && isMember(attributes, scope) : null,
  };
}
