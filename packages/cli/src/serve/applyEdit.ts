import { isRecord, own } from '../../../rules/src';
import { Failure } from '../failure';
import { setValue } from '../file/edit';
import { encode } from '../file/encoding';
import { flagPath, readBytes, type FlagFile } from '../file/flagFile';
import { trail, type Path } from '../file/tree';
import { writeAtomically } from '../file/write';
import { today } from '../lifecycle';
import { digest } from './edition';
import { flagView } from './flagView';
import { HttpError } from './http';

export const revisionOf = (file: FlagFile) => digest(file.text);

const conflict = () => new HttpError(409, 'The file was changed meanwhile, so your edit was not saved. Try it again.');

/** The value that an edit sets. Only what the page has a control for can be edited. */
function targetOf(file: FlagFile, { key, rule, value }: Record<string, unknown>): Path | undefined {
  if (typeof key !== 'string') return undefined;
  const path = flagPath(file, key);
  const flag = flagView(key, own(file.payload.features, key), today());
  const control = rule === undefined ? flag : flag.rules.find(({ index }) => index === rule);
  const inRule = [...path, 'rules', Number(rule)];
  if (typeof value === 'boolean' && control?.on !== undefined) {
    if (control !== flag) return [...inRule, 'force'];
    return isRecord(trail(file.root, path).at(-1)?.node.value) ? [...path, 'defaultValue'] : path;
  }
  const slides = control && 'coverage' in control && control.coverage !== undefined;
  return slides && typeof value === 'number' && value >= 0 && value <= 1 ? [...inRule, 'coverage'] : undefined;
}

/** Writes an edit of the page to disk, if the disk still holds the version that the page showed. */
export function applyEdit(file: FlagFile, edit: Record<string, unknown>): FlagFile {
  if (edit.revision !== revisionOf(file)) throw conflict();
  const path = targetOf(file, edit);
  if (!path) throw new HttpError(400, 'An edit sets a boolean value, or a coverage from 0 to 1, that the flag has.');
  try {
    const edited = setValue(file, path, edit.value as boolean | number);
    const original = encode(file.text, file.encoding);
    writeAtomically(file.name, encode(edited.text, edited.encoding), () => {
      if (!readBytes(file.name).equals(original)) throw conflict();
    });
    return edited;
  } catch (error) {
    throw error instanceof Failure ? new HttpError(422, error.message) : error;
  }
}
