import { compileBandit } from './bandit';
import { sharingConditions } from './condition';
import { own } from './equal';
import { compileFlag, malformed } from './flag';
import { compileGroup, nobody } from './group';
import { checkNesting, isList } from './json';
import type { Payload } from './payload';
import type { Entry, Rules, Table } from './scope';

type Reference = { id?: unknown } | undefined;

/** The flags, groups and bandits that one object within a definition names. */
const namesIn = (node: Record<string, unknown>) => [
  node.$inGroup,
  node.$notInGroup,
  (node.$savedGroup as Reference)?.id,
  node.contextualBanditRef,
  ...(isList(node.parentConditions) ? node.parentConditions.map((parent) => (parent as Reference)?.id) : []),
];

/** `recover` gives what stands in for a malformed definition. */
function createTable<T>(
  definitions: Table['definitions'] | undefined,
  compile: (definition: unknown, key: string) => T | undefined,
  recover?: (error: unknown) => T,
): Table<T> {
  const compiled = new Map<string, Entry<T>>();

  function add(key: string) {
    const definition = own(definitions, key);
    if (definition === undefined) return;
    let references: string[] | undefined;
    let code: T | undefined;
    try {
      checkNesting(definition, (node) => {
        for (const name of namesIn(node)) if (name !== undefined) (references ??= []).push(String(name));
      });
      code = compile(definition, key);
    } catch (error) {
      code = recover?.(error);
    }
    compiled.set(key, { definition, references, code });
    return code;
  }

  return { definitions, compiled, get: (key) => compiled.get(key)?.code ?? add(key) };
}

export function createTables(payload: Payload): Rules['tables'] {
  const compile = sharingConditions();
  return [
    createTable(payload.features, (flag, key) => compileFlag(flag, key, compile), malformed),
    createTable(payload.savedGroups, compileGroup, () => nobody),
    createTable(payload.contextualBandits, compileBandit),
  ];
}
