import { equal, own } from './equal';
import { walk } from './json';
import type { Table } from './scope';

/** For each name, the entries that refer to it. */
function dependentsIn(tables: readonly Table[]): Map<string, string[]> {
  const dependents = new Map<string, string[]>();
  for (const { definitions } of tables) {
    for (const key in definitions) {
      const refer = (id: unknown) => {
        try {
          const name = String(id);
          if (!dependents.get(name)?.push(key)) dependents.set(name, [key]);
        } catch {
          // What has no text names nothing.
        }
      };
      // Prerequisites and `$savedGroup` both refer by `id`.
      walk(definitions[key], (node) => {
        for (const id of [node.id, node.$inGroup, node.$notInGroup, node.contextualBanditRef])
          if (id !== undefined) refer(id);
      });
    }
  }
  return dependents;
}

/**
 * The flags that may evaluate differently than before. Unchanged entries take over their compiled form on the way.
 * The sections share one set of names: where a flag and a group have the same, the flag is evaluated again for nothing.
 */
export function changedFlags(tables: readonly Table[], before: readonly Table[]): Set<string> {
  const changed = new Set<string>();
  tables.forEach(({ definitions, compiled }, index) => {
    const old = before[index]!;
    for (const key in definitions) {
      if (!equal(definitions[key], own(old.definitions, key))) changed.add(key);
      else if (old.compiled.has(key)) compiled.set(key, old.compiled.get(key));
    }
    for (const key in old.definitions) if (!Object.hasOwn(definitions, key)) changed.add(key);
  });
  let dependents: Map<string, string[]> | undefined;
  // The loop also reaches the names that it adds.
  for (const name of changed) for (const key of (dependents ??= dependentsIn(tables)).get(name) ?? []) changed.add(key);
  return new Set(
    [...changed].filter((key) => [tables, before].some(([flags]) => Object.hasOwn(flags!.definitions, key))),
  );
}
