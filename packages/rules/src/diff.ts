import { equal, own } from './equal';
import type { Table } from './scope';

/** Adds a name to the list under a key. */
export const append = (lists: Map<string, string[]>, key: string, name: string): unknown =>
  lists.get(key)?.push(name) ?? lists.set(key, [name]);

/**
 * The names whose meaning has changed, itself or through what it refers to. Only what was compiled can have gone into
 * a result, so only that is compared, and the unchanged is handed on. The sections share one set of names: where a flag
 * and a group have the same, the flag is evaluated again for nothing.
 */
export function changedNames(tables: readonly Table[], before: readonly Table[]): Set<string> {
  const changed = new Set<string>();
  const dependents = new Map<string, string[]>();
  tables.forEach(({ definitions, compiled, references }, section) => {
    const old = before[section]!;
    for (const key in definitions) if (own(old.definitions, key) === undefined) changed.add(key);
    old.compiled.forEach((code, key) => {
      if (!equal(old.definitions![key], own(definitions, key))) return changed.add(key);
      compiled.set(key, code);
      const names = old.references.get(key);
      if (names) references.set(key, names);
      names?.forEach((name) => append(dependents, name, key));
    });
  });
  // The loop also reaches the names that it adds.
  for (const name of changed) for (const key of dependents.get(name) ?? []) changed.add(key);
  return changed;
}
