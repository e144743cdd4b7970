import { MAX_NESTING } from '../../../rules/src/json';
import { MAX_BYTES } from '../../../transport/src';
import { quote } from '../text';

/** The payload, its `features` and the flag itself come on top of what a flag may nest. */
export const MAX_FILE_DEPTH = MAX_NESTING + 3;

export type Path = readonly (string | number)[];

/** A value of a YAML or JSON file, and where it is written. */
export interface TreeNode {
  value: unknown;
  start: number;
  end: number;
  /** The entries of an object, or the items of a list by index, in the order written. */
  children?: Map<string, Child>;
  /** The length of the value as JSON, with aliases expanded. */
  bytes: number;
  /** How many objects and lists are nested here, this one included. */
  depth: number;
  /** The text of a JSON number, or of a YAML scalar that has no quotes; `''` for a value that is left out. */
  plain?: string;
  /** Whether it has a YAML anchor or lies under one, so that it may stand in several places. */
  anchored?: boolean;
}

export interface Child {
  /** The offset of the entry's key, or of the item. */
  at: number;
  node: TreeNode;
}

/** A mistake that makes a text unreadable. */
export class Mistake extends Error {
  constructor(
    readonly offset: number,
    readonly code: string,
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

export const tooDeep = (offset: number) =>
  new Mistake(offset, 'limit', `This is nested deeper than the limit of ${MAX_NESTING} levels.`, 'Flatten it.');

export const EXPANDED = 'With every alias written out, the flags are';

export const tooLarge = (offset: number, what: string) =>
  new Mistake(
    offset,
    'limit',
    `${what} larger than the limit of 16 MB.`,
    'Split the flags, or shorten the longest lists.',
  );

export const empty = () =>
  new Mistake(0, 'syntax', 'The file holds no flags.', 'Add one, or write {} if there are to be none.');

export function scalar(value: unknown, start: number, end: number): TreeNode {
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new Mistake(start, 'syntax', `JSON cannot hold the number ${value}.`, 'If it is text, put it in quotes.');
  }
  return { value, start, end, bytes: Buffer.byteLength(JSON.stringify(value)), depth: 0 };
}

/** Measures as it builds, so that aliases are counted without being expanded. */
function collection(value: unknown, children: Map<string, Child>, start: number, end: number): TreeNode {
  let bytes = 2;
  let depth = 1;
  for (const [key, { at, node }] of children) {
    bytes += node.bytes + (Array.isArray(value) ? 1 : Buffer.byteLength(key) + 4);
    depth = Math.max(depth, node.depth + 1);
    if (bytes > MAX_BYTES) throw tooLarge(at, EXPANDED);
    if (depth > MAX_FILE_DEPTH) throw tooDeep(at);
  }
  return { value, children, start, end, bytes, depth };
}

export function list(items: TreeNode[], start: number, end: number): TreeNode {
  const children = new Map(items.map((node, index) => [String(index), { at: node.start, node }]));
  const values = items.map((node) => node.value);
  return collection(values, children, start, end);
}

export function object(children: Map<string, Child>, start: number, end: number): TreeNode {
  return collection(
    Object.fromEntries(Array.from(children, ([key, { node }]) => [key, node.value])),
    children,
    start,
    end,
  );
}

/** Receives the mistakes after which reading can go on. */
export type Report = (mistake: Mistake) => void;

/** Adds an entry to an object that is being read. */
export function addEntry(children: Map<string, Child>, key: string, child: Child, report: Report) {
  if (children.has(key)) {
    report(new Mistake(child.at, 'duplicate-key', `Duplicate key ${quote(key)}.`, 'Remove or rename one of the two.'));
  }
  children.set(key, child);
}

/** The children along a path, as far as it exists. */
export function trail(root: TreeNode, path: Path): Child[] {
  const children: Child[] = [];
  for (const step of path) {
    const child = (children.at(-1)?.node ?? root).children?.get(String(step));
    if (!child) break;
    children.push(child);
  }
  return children;
}

/** The node at a path, if it exists. */
export const nodeAt = (root: TreeNode | undefined, path: Path) =>
  path.reduce((node, step) => node?.children?.get(String(step))?.node, root);
