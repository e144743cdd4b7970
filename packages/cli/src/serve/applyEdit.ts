import { isRecord, own } from '../../../rules/src';
import { Failure } from '../failure';
import { setValue, withValue } from '../file/edit';
import { encode } from '../file/encoding';
import { isOverridden } from '../file/environments';
import { flagPath, readBytes, type FlagFile } from '../file/flagFile';
import { nodeAt, type Path } from '../file/tree';
import { writeAtomically } from '../file/write';
import { digest } from './edition';
import { controlsOf } from './flagView';
import { HttpError } from './http';

export const revisionOf = (file: FlagFile) => digest(file.text);

const conflict = () => new HttpError(409, 'The file was changed meanwhile, so your edit was not saved. Try it again.');

/** The value that an edit sets, by its path in the flag. Only what the page has a control for can be edited. */
function targetOf(file: FlagFile, key: string, { rule, value }: Record<string, unknown>): Path | undefined {
  const flag = controlsOf(own(file.payload.features, key));
  const control = rule === undefined ? flag : flag.rules.find(({ index }) => index === rule);
  const inRule = ['rules', Number(rule)];
  if (typeof value === 'boolean' && control?.on !== undefined) {
    if (control !== flag) return [...inRule, 'force'];
    return isRecord(nodeAt(file.root, flagPath(file, key))?.value) ? ['defaultValue'] : [];
  }
  const slides = control && 'coverage' in control && control.coverage !== undefined;
  return slides && typeof value === 'number' && value >= 0 && value <= 1 ? [...inRule, 'coverage'] : undefined;
}

/** An edit changes no other environment than its own, which gets its own copy of rules that it shared. */
function confined(view: FlagFile, key: string, path: Path, value: unknown): [Path, unknown] {
  if (view.env === undefined) return [path, value];
  const block = ['environments', view.env];
  if (path[0] !== 'rules' || isOverridden(view, key, 'rules')) return [[...block, ...path], value];
  return [[...block, 'rules'], withValue(view.payload.features[key]?.rules, path.slice(1), value)];
}

/** Writes an edit of the page to disk, if the disk still holds the version that the page showed. */
export function applyEdit(file: FlagFile, view: FlagFile, edit: Record<string, unknown>): FlagFile {
  if (edit.revision !== revisionOf(file)) throw conflict();
  const { key } = edit;
  const path = typeof key === 'string' && targetOf(view, key, edit);
  if (!path) throw new HttpError(400, 'An edit sets a boolean value, or a coverage from 0 to 1, that the flag has.');
  try {
    const edited = setValue(file, key, ...confined(view, key, path, edit.value));
    const original = encode(file.text, file.encoding);
    writeAtomically(file.name, encode(edited.text, edited.encoding), () => {
      if (!readBytes(file.name).equals(original)) throw conflict();
    });
    return edited;
  } catch (error) {
    throw error instanceof Failure ? new HttpError(422, error.message) : error;
  }
}
