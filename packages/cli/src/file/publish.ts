import { isRecord, type Payload } from '../../../rules/src';
import { writtenFlags } from './environments';
import { NOTE_FIELDS, type Flag, type FlagFile } from './flagFile';
import { referencesOf, SHARED_SECTIONS } from './references';

/**
 * The file's own `dateUpdated` is among these: GrowthBook's SDK ignores a payload whose date it has seen, so a date that
 * nobody updates would hide every change.
 */
const PRIVATE_SECTIONS = ['status', 'dateUpdated', 'attributes', 'environments'];
const PRIVATE_FIELDS: readonly string[] = [...NOTE_FIELDS, 'environments'];

const without = <T extends object>(record: T, isPrivate: (field: string) => boolean) =>
  Object.fromEntries(Object.entries(record).filter(([field]) => !isPrivate(field))) as T;

/** A flag as clients get it. */
const publicFlag = (flag: Flag) => (isRecord(flag) ? without(flag, (field) => PRIVATE_FIELDS.includes(field)) : flag);

/** The groups and bandits, without those that only other environments use. An inline experiment may use the unused. */
function sharedSections(file: FlagFile): Partial<Payload> {
  const { payload, env } = file;
  if (env === undefined) return {};
  const here = referencesOf(Object.values(payload.features), payload);
  const anywhere = referencesOf(Object.values(writtenFlags(file)), payload);
  const sections = SHARED_SECTIONS.flatMap((name) => {
    const section = payload[name];
    return section ? [[name, without(section, (id) => anywhere[name].has(id) && !here[name].has(id))] as const] : [];
  });
  return Object.fromEntries(sections);
}

/** The payload for clients: the selected environment, without what is there for the team. */
export function publicPayload(file: FlagFile): Payload {
  const flags = Object.entries(file.payload.features).map(([key, flag]) => [key, publicFlag(flag)] as const);
  return {
    ...without(file.payload, (field) => PRIVATE_SECTIONS.includes(field) || field.startsWith('x-')),
    ...sharedSections(file),
    features: Object.fromEntries(flags),
  };
}
