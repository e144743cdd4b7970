import { compileBandit } from './bandit';
import { sharingConditions } from './condition';
import { own } from './equal';
import { compileFlag, malformed } from './flag';
import { compileGroup, nobody } from './group';
import { checkNesting } from './json';
import type { Payload } from './payload';
import type { Rules, Table } from './scope';

/** `recover` gives what stands in for a malformed entry. */
function createTable<T>(
  section: Table['definitions'] | undefined,
  compile: (definition: unknown, key: string) => T | undefined,
  recover?: (error: unknown) => T,
): Table<T> {
  const compiled = new Map<string, T>();
  function table(key: string) {
    let entry = compiled.get(key);
    const definition = entry ? undefined : own(section, key);
    if (definition !== undefined) {
      try {
        checkNesting(definition);
        entry = compile(definition, key);
      } catch (error) {
        entry = recover?.(error);
      }
      compiled.set(key, entry!);
    }
    return entry;
  }
  table.definitions = section ?? {};
  table.compiled = compiled;
  return table;
}

export function createTables(payload: Payload): Rules['tables'] {
  const compile = sharingConditions();
  return [
    createTable(payload.features, (flag, key) => compileFlag(flag, key, compile), malformed),
    createTable(payload.savedGroups, compileGroup, () => nobody),
    createTable(payload.contextualBandits, compileBandit),
  ];
}
