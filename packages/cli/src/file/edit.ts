import { equal, isComposite, isRecord } from '../../../rules/src';
import { Failure } from '../failure';
import { encode } from './encoding';
import { flagPath, fromTree, parseFlagFile, type FlagFile } from './flagFile';
import { insertion, type Splice } from './insert';
import { parseJson } from './json';
import { lineStart } from './layout';
import { Mistake, nodeAt, trail, type Child, type Path, type TreeNode } from './tree';
import { parseYaml } from './yaml';

/** A copy of `data` that differs at this one path, even where aliases share a part of it. */
export function withValue(data: unknown, [step, ...rest]: Path, value: unknown): unknown {
  if (step === undefined) return value;
  const holder = isComposite(data) ? data : {};
  const changed = withValue(Object.hasOwn(holder, step) ? holder[step] : undefined, rest, value);
  return Array.isArray(holder) ? Object.assign([...holder], { [step]: changed }) : { ...holder, [step]: changed };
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

const mapChildren = ({ children }: TreeNode, change: (child: Child, key: string) => Child) => {
  const changed = new Map<string, Child>();
  for (const [key, child] of children ?? []) changed.set(key, change(child, key));
  return changed;
};

/** A node whose text from `offset` on has moved by `distance`. */
function moved(node: TreeNode, offset: number, distance: number): TreeNode {
  if (!distance || node.end <= offset) return node;
  const move = (at: number) => (at < offset ? at : at + distance);
  const copy = { ...node, start: move(node.start), end: move(node.end) };
  if (node.children) {
    copy.children = mapChildren(node, (child) => ({ at: move(child.at), node: moved(child.node, offset, distance) }));
  }
  return copy;
}

/** A tree with `graft` at a path, whose text is longer by `distance` than that of the node it replaces. */
function grafted(node: TreeNode, [step, ...rest]: Path, graft: TreeNode, distance: number): TreeNode {
  if (step === undefined) return graft;
  const after = graft.start + 1;
  const children = mapChildren(node, ({ at, node }, key) => ({
    at: at < after ? at : at + distance,
    node: key === step ? grafted(node, rest, graft, distance) : moved(node, after, distance),
  }));
  const value = withValue(node.value, [step], children.get(String(step))!.node.value);
  return { ...node, value, children, end: node.end + distance };
}

const hasAnchor = ({ anchored, children }: TreeNode): boolean =>
  anchored || [...(children?.values() ?? [])].some(({ node }) => hasAnchor(node));

/** Parsing is most of the cost of a large file, so a flag that stands by itself is parsed anew alone. */
function withFlagReread(file: FlagFile, path: Path, text: string, splice: Splice, wanted: unknown) {
  const old = nodeAt(file.root, path)!;
  if (file.problems.length || hasAnchor(old)) return undefined;
  const distance = text.length - file.text.length;
  const column = old.start - lineStart(text, old.start);
  const part = ' '.repeat(column) + text.slice(old.start, Math.max(old.end, splice.to) + distance);
  try {
    const node = (file.format === 'json' ? parseJson : parseYaml)(part, (mistake) => {
      throw mistake;
    });
    if (!equal(node.value, wanted)) return undefined;
    return fromTree({ ...file, text, root: grafted(file.root, path, moved(node, 0, old.start - column), distance) });
  } catch (error) {
    if (error instanceof Mistake) return undefined;
    throw error;
  }
}

function spliceFor(file: FlagFile, path: Path, value: unknown): Splice | undefined {
  const steps = trail(file.root, path);
  const { node } = steps.at(-1)!;
  if (steps.length === path.length) return { from: node.start, to: node.end, text: JSON.stringify(value) };
  const [field, ...deeper] = path.slice(steps.length);
  return isRecord(node.value) ? insertion(file, node, String(field), withValue(undefined, deeper, value)) : undefined;
}

/**
 * The file with one value set at a path within a flag, and every other byte as it was. Throws a `Failure` if the text
 * cannot say that.
 */
export function setValue(file: FlagFile, key: string, within: Path, value: unknown): FlagFile {
  const path = flagPath(file, key);
  const splice = spliceFor(file, [...path, ...within], value);
  if (splice) {
    const text = file.text.slice(0, splice.from) + splice.text + file.text.slice(splice.to);
    const flag = withValue(nodeAt(file.root, path)!.value, within, value);
    const edited =
      withFlagReread(file, path, text, splice, flag) ?? rewritten(file, text, withValue(file.root.value, path, flag));
    if (edited) return edited;
  }
  throw new Failure(
    'This value cannot be changed alone here, as when a YAML anchor shares it. Change it in your editor.',
  );
}
