import { equal, isComposite } from '../../../rules/src';
import type { Feature } from '../contract/feature';
import type { Waiting } from './watcher';

/** @internal What a gate shows. */
export type Branch = 'content' | 'fallback' | 'initializing' | 'reconciling';

/** @internal What a gate has been given. */
export interface Gate {
  /** The value that shows the content; `undefined` for none. */
  value?: unknown;
  /** Without `value`: show the content whatever the flag, not only when it is on. */
  always?: boolean;
  /** Whether it has content for each of these states. */
  initializing?: boolean;
  reconciling?: boolean;
}

/** @internal Whether a flag passes a gate or a route guard. */
export const passes = (feature: Feature, { value, always }: Gate): boolean =>
  value === undefined ? !!always || feature.on : equal(feature.value, value);

/** @internal Picks a gate's branch from what `watchFeature` gives its `select`. */
export function selectBranch(feature: Feature, waiting: Waiting, gate: Gate): Branch {
  if (waiting && waiting !== 'initializing' && gate.reconciling) return 'reconciling';
  if (waiting && waiting !== 'reconciling' && gate.initializing) return 'initializing';
  return passes(feature, gate) ? 'content' : 'fallback';
}

/** @internal The fallback for a gate's read: it tells the backend the type of `value`, and never equals it. */
export function fallbackUnlike(value: unknown): unknown {
  if (typeof value === 'string') return value ? '' : ' ';
  if (typeof value === 'number') return value ? 0 : 1;
  if (isComposite(value)) return equal(value, {}) ? { missing: true } : {};
  return null;
}
