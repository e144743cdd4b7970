import { isRecord, type Payload } from '../../../rules/src';
import { NOTE_FIELDS, type FlagFile } from './flagFile';

const without = <T extends object>(record: T, fields: readonly string[]) =>
  Object.fromEntries(Object.entries(record).filter(([field]) => !fields.includes(field))) as T;

/**
 * The payload for clients, without the team's notes. The file's own `dateUpdated` goes too: GrowthBook's SDK ignores
 * a payload whose date it has seen, so a date that nobody updates would hide every change.
 */
export function publicPayload({ payload }: FlagFile): Payload {
  const flags = Object.entries(payload.features).map(
    ([key, flag]) => [key, isRecord(flag) ? without(flag, NOTE_FIELDS) : flag] as const,
  );
  return { ...without(payload, ['status', 'dateUpdated']), features: Object.fromEntries(flags) };
}
