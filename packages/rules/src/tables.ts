import { compileBandit } from './bandit';
import { sharingConditions } from './condition';
import { append } from './diff';
import { own } from './equal';
import { compileFlag, malformed } from './flag';
import { compileGroup, nobody } from './group';
import { checkNesting, isList } from './json';
import type { Payload } from './payload';
import type { Rules, Table } from './scope';

type Reference = { id: string } | undefined;

/** The fields by which an object within a definition names a flag, a saved group or a bandit. */
interface Referring {
  $inGroup?: string;
  $notInGroup?: string;
  $savedGroup?: Reference;
  contextualBanditRef?: string;
  parentConditions?: unknown;
}

/** `recover` gives what stands in for a malformed definition. */
function createTable<T>(
  definitions: Table['definitions'] | undefined,
  compile: (definition: unknown, key: string) => T | undefined,
  recover?: (error: unknown) => T,
): Table<T> {
  const compiled = new Map<string, T | undefined>();
  const references = new Map<string, string[]>();

  function add(key: string) {
    const definition = own(definitions, key);
    if (definition === undefined || compiled.has(key)) return;
    const refer = (name: string | undefined) => name === undefined || append(references, key, String(name));
    try {
      checkNesting(
        definition,
        ({ $inGroup, $notInGroup, $savedGroup, contextualBanditRef, parentConditions }: Referring) => {
          [$inGroup, $notInGroup, $savedGroup?.id, contextualBanditRef].forEach(refer);
          if (isList(parentConditions)) for (const parent of parentConditions) refer(`${(parent as Reference)?.id}`);
        },
      );
      compiled.set(key, compile(definition, key));
    } catch (error) {
      compiled.set(key, recover?.(error));
    }
    return compiled.get(key);
  }

  return { definitions, compiled, references, get: (key) => compiled.get(key) ?? add(key) };
}

export function createTables(payload: Payload): Rules['tables'] {
  const compile = sharingConditions();
  return {
    flags: createTable(payload.features, (flag, key) => compileFlag(flag, key, compile), malformed),
    groups: createTable(payload.savedGroups, compileGroup, () => nobody),
    bandits: createTable(payload.contextualBandits, compileBandit),
  };
}
