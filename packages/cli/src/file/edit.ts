import { equal, isComposite } from '../../../rules/src';
import { Failure } from '../failure';
import { encode } from './encoding';
import { parseFlagFile, type FlagFile } from './flagFile';
import { trail, type Path, type TreeNode } from './tree';

/** A copy of `data` that differs at this one path, even where aliases share a part of it. */
export function withValue(data: unknown, [step, ...rest]: Path, value: unknown): unknown {
  if (step === undefined || !isComposite(data)) return value;
  const changed = withValue(data[step], rest, value);
  return Array.isArray(data) ? Object.assign([...data], { [step]: changed }) : { ...data, [step]: changed };
}

/** The file with another text, if that text holds exactly the `wanted` data. */
export function rewritten(file: FlagFile, text: string, wanted: unknown): FlagFile | undefined {
  try {
    const edited = parseFlagFile(file.name, encode(text, file.encoding));
    return equal(edited.root.value, wanted) ? edited : undefined;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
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
  const edited = rewritten(file, text, withValue(file.root.value, path, value));
  if (edited) return edited;
  throw new Failure(
    'This value cannot be changed alone here, as when a YAML anchor shares it. Change it in your editor.',
  );
}
