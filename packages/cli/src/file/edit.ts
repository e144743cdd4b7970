import { equal, isComposite } from '../../../rules/src';
import { Failure } from '../failure';
import { encode } from './encoding';
import { parseFlagFile, type FlagFile } from './flagFile';
import { trail, type Path, type TreeNode } from './tree';

/** A copy of `data` that differs at this one path, even where aliases share a part of it. */
function withValue(data: unknown, [step, ...rest]: Path, value: unknown): unknown {
  if (step === undefined || !isComposite(data)) return value;
  const changed = withValue(data[step], rest, value);
  return Array.isArray(data) ? Object.assign([...data], { [step]: changed }) : { ...data, [step]: changed };
}

/** Writes a new entry ahead of an object's first one, in the style of that one. */
function insert({ text, format }: FlagFile, parent: TreeNode, field: string, value: string) {
  const [{ at } = { at: parent.start + 1 }] = parent.children?.values() ?? [];
  const entry = `${format === 'json' ? `"${field}"` : field}: ${value}${text[parent.start] === '{' ? ',' : ''}`;
  const lineStart = text.lastIndexOf('\n', at) + 1;
  const onOwnLine = /^[\s-]*$/.test(text.slice(lineStart, at));
  const gap = onOwnLine
    ? (text.includes('\r\n') ? '\r\n' : '\n') + text.slice(lineStart, at).replaceAll('-', ' ')
    : ' ';
  return text.slice(0, at) + entry + gap + text.slice(at);
}

/** The file with one value set, and every other byte as it was. Throws a `Failure` if the text cannot say that. */
export function setValue(file: FlagFile, path: Path, value: boolean | number): FlagFile {
  const steps = trail(file.root, path);
  const { node } = steps.at(-1)!;
  const text =
    steps.length === path.length
      ? `${file.text.slice(0, node.start)}${value}${file.text.slice(node.end)}`
      : insert(file, node, String(path.at(-1)), String(value));
  try {
    const edited = parseFlagFile(file.name, encode(text, file.encoding));
    if (equal(edited.root.value, withValue(file.root.value, path, value))) return edited;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
  }
  throw new Failure(
    'This value cannot be changed alone here, as when a YAML anchor shares it. Change it in your editor.',
  );
}
