import { compileBandit } from './bandit';
import { own } from './equal';
import { compileFlag, malformed } from './flag';
import { compileGroup, nobody } from './group';
import { checkNesting } from './json';
import type { Payload } from './payload';
import type { Table, Tables } from './scope';

/** Makes a table. `recover` gives what stands in for a malformed entry. */
function createTable<T>(
  section: Table['definitions'] | undefined,
  compile: (definition: unknown, key: string) => T,
  recover?: (error: unknown) => T,
): Table<T> {
  const definitions = section ?? {};
  const compiled = new Map<string, T>();
  return {
    definitions,
    compiled,
    get(key) {
      let entry = compiled.get(key);
      const definition = entry ? undefined : own(definitions, key);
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
    },
  };
}

export const createTables = (payload: Payload): Tables => [
  createTable(payload.features, compileFlag, malformed),
  createTable(payload.savedGroups, compileGroup, () => nobody),
  createTable(payload.contextualBandits, compileBandit),
];
