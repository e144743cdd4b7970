import type T from 'typescript';
import { isComposite } from '../../../../rules/src';

/** A call of one of the project's functions that is being followed. */
export interface Frame {
  callee: T.SignatureDeclaration;
  args: (Known | undefined)[];
  /** The call in which the function was made. */
  parent: Frame | undefined;
  values: Map<T.Node, Known | undefined>;
}

export type Box = 'ref' | 'signal' | 'promise' | 'stream';

/** What is certain about an expression's value. */
export type Known = (
  | { kind: 'constant'; value: unknown }
  | { kind: 'box'; box: Box; inner: Known }
  /** `frozen`: nothing changes it. `complete`: a field that it lacks is `undefined`. */
  | { kind: 'record'; fields: Map<string, Known | undefined>; frozen?: boolean; complete?: boolean }
  | { kind: 'function'; node: T.FunctionLikeDeclaration; frame: Frame | undefined }
  | { kind: 'instance'; node: T.ClassLikeDeclaration }
  /** The flag decides whether it is truthy, and no more: `user && false`. */
  | { kind: 'truth'; truthy: boolean }
  | { kind: 'opaque' }
) & {
  /** The flag decides it. Nothing else is ever folded: an `if (DEBUG)` is none of our business. */
  ours?: boolean;
  /** The flag chose it among the code's own values, so the variable that holds it keeps its name. */
  chosen?: boolean;
  /** The JSX attribute or element that passed it as a prop. */
  from?: T.Node;
};

export const constant = (value: unknown, ours = false): Known => ({ kind: 'constant', value, ours });

export const boxed = (box: Box, inner: Known | undefined): Known | undefined => inner && { kind: 'box', box, inner };

export const unboxed = (box: Box, known: Known | undefined) =>
  known?.kind === 'box' && known.box === box ? known.inner : undefined;

export const isPrimitive = (known: Known | undefined): known is Known & { kind: 'constant' } =>
  known?.kind === 'constant' && !isComposite(known.value);

export const isUndefined = (known: Known | undefined) => known?.kind === 'constant' && known.value === undefined;

/** Whether the flag decides a value, or a part of it. */
export function carries(known: Known | undefined): boolean {
  if (known?.kind === 'box') return carries(known.inner);
  return Boolean(known?.ours) || (known?.kind === 'record' && [...known.fields.values()].some(carries));
}

export function fieldOf(holder: Known | undefined, name: string): Known | undefined {
  if (holder?.kind === 'record') {
    return holder.complete && !holder.fields.has(name) ? constant(undefined) : holder.fields.get(name);
  }
  if (holder?.kind !== 'constant') return name === 'value' ? unboxed('ref', holder) : undefined;
  if (!holder.ours || !isComposite(holder.value)) return undefined;
  if (name in holder.value && !Object.hasOwn(holder.value, name)) return undefined;
  return constant(holder.value[name], holder.ours);
}
