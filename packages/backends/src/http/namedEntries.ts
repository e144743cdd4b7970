import { isRecord } from '../../../rules/src';

/**
 * The entries of a reply's list that have a text in `field`. The others are skipped, unless all are such: then the
 * reply is something else, and this throws.
 */
export function namedEntries<Field extends string>(list: unknown, field: Field) {
  if (!Array.isArray(list)) throw new Error('the reply has no list of flags');
  const named = list.filter(
    (entry: unknown): entry is Record<string, unknown> & Record<Field, string> =>
      isRecord(entry) && typeof entry[field] === 'string',
  );
  if (list.length && !named.length) throw new Error(`no flag in the reply has a "${field}"`);
  return named;
}
