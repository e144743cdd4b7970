import { equal, own } from './equal';
import { isList, walk } from './json';
import type { ParentCondition } from './payload';
import type { Table, Tables } from './scope';

/** Names an entry across the tables: the table's index, then the key. */
const nameOf = (table: number, key: unknown) => `${table}${key as string}`;

/** For each entry, the entries that refer to it. */
function dependentsIn(tables: Tables): Map<string, string[]> {
  const dependents = new Map<string, string[]>();
  tables.forEach(({ definitions }, index) => {
    for (const key in definitions) {
      const refer = (table: number, id: unknown) => {
        if (typeof id !== 'string' && typeof id !== 'number') return;
        const name = nameOf(table, id);
        if (!dependents.get(name)?.push(nameOf(index, key))) dependents.set(name, [nameOf(index, key)]);
      };
      walk(definitions[key], ({ parentConditions, $inGroup, $notInGroup, $savedGroup, contextualBanditRef }) => {
        if (isList(parentConditions)) for (const parent of parentConditions) refer(0, (parent as ParentCondition)?.id);
        refer(1, $inGroup);
        refer(1, $notInGroup);
        refer(1, ($savedGroup as { id?: unknown })?.id);
        refer(2, contextualBanditRef);
      });
    }
  });
  return dependents;
}

/** The flags that may evaluate differently than before. Unchanged entries take over their compiled form on the way. */
export function changedFlags(tables: Tables, before: Tables): Set<string> {
  const changed = new Set<string>();
  tables.forEach(({ definitions, compiled }: Table, index) => {
    const old: Table = before[index]!;
    for (const key in definitions) {
      if (!equal(definitions[key], own(old.definitions, key))) changed.add(nameOf(index, key));
      else if (old.compiled.has(key)) compiled.set(key, old.compiled.get(key));
    }
    for (const key in old.definitions) if (!Object.hasOwn(definitions, key)) changed.add(nameOf(index, key));
  });
  const flags = new Set<string>();
  let dependents;
  // The loop also reaches the names that it adds.
  for (const name of changed) {
    if (name[0] === '0') flags.add(name.slice(1));
    for (const dependent of (dependents ??= dependentsIn(tables)).get(name) ?? []) changed.add(dependent);
  }
  return flags;
}
