import { isRecord, own, walk, type Payload } from '../../../rules/src';

/** The sections of a payload whose entries rules refer to. */
export const SHARED_SECTIONS = ['savedGroups', 'contextualBandits'] as const;

type References = Record<(typeof SHARED_SECTIONS)[number], Set<string>>;

/** The saved groups and bandits that these definitions refer to, directly or through each other. */
export function referencesOf(definitions: unknown[], payload: Payload): References {
  const found: References = { savedGroups: new Set(), contextualBandits: new Set() };
  const queue = [...definitions];
  function refer(section: keyof References, id: unknown) {
    if (typeof id !== 'string' || found[section].has(id)) return;
    found[section].add(id);
    const definition = own(payload[section] ?? undefined, id);
    // A list holds only values, and may be long.
    if (isRecord(definition)) queue.push({ ...definition, values: undefined });
  }
  for (const definition of queue) {
    walk(definition, ({ $inGroup, $notInGroup, $savedGroup, contextualBanditRef }) => {
      for (const id of [$inGroup, $notInGroup, isRecord($savedGroup) && $savedGroup.id]) refer('savedGroups', id);
      refer('contextualBandits', contextualBanditRef);
    });
  }
  return found;
}
