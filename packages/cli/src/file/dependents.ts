import { append } from '../../../rules/src/diff';
import { blocksOf, writtenFlags } from './environments';
import type { FlagFile } from './flagFile';
import { prerequisitesOf } from './flagParts';

/** For each flag that others have as a prerequisite, their keys. Every environment counts, whichever is selected. */
export function dependents(file: FlagFile): Map<string, string[]> {
  const features = writtenFlags(file);
  const whole = { ...file, env: undefined, payload: { features } };
  const found = new Map<string, string[]>();
  for (const key of Object.keys(features)) {
    const needs =
      file.foreign?.flags.get(key)?.needs ??
      blocksOf(whole, key).flatMap(({ flag }) => prerequisitesOf(flag).map(({ id }) => id));
    for (const id of new Set(needs)) if (id !== key) append(found, id, key);
  }
  return found;
}
