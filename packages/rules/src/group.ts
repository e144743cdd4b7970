import { atPath, compileCondition } from './condition';
import { isComposite } from './equal';
import { isList } from './json';
import { never } from './logic';
import { memberOf } from './operators';
import type { Group } from './scope';

/** The attribute in which an app lists the remote groups that the user is in. */
const REMOTE_GROUP_IDS = '__gb_remoteGroupIds';

/** A malformed group matches nobody, also under `$notInGroup`. */
export const nobody: Group = { matches: never };

/** Compiles a saved group: a bare array, or a `list`, `condition` or `remote` group. Other types are unknown. */
export function compileGroup(group: unknown, id: string): Group {
  if (isList(group)) return { matches: never, lists: memberOf(group) };
  if (!isComposite(group)) return nobody;
  const { type, attributeKey, values, condition } = group;
  if (type === 'condition') return isComposite(condition) ? { matches: compileCondition(condition) } : nobody;
  if (type === 'list') {
    const has = isList(values) && memberOf(values);
    return has
      ? {
          matches: (attributes, scope, key = attributeKey as string) =>
            typeof key === 'string' && atPath(key, has)(attributes, scope),
          lists: has,
        }
      : nobody;
  }
  const isMember = atPath(REMOTE_GROUP_IDS, (ids) => isList(ids) && ids.includes(id));
  return {
    matches: (attributes, scope, key = attributeKey as string) =>
      type === 'remote' ? key === attributeKey && isMember(attributes, scope) : null,
    lists: () => null,
  };
}
