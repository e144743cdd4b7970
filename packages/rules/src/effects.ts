import type { Evaluation } from './evaluation';
import type { Scope } from './scope';

export type Effects = Pick<Evaluation, 'exposures' | 'assignments'>;

/** Two prerequisites may share a third, whose effects then count once. */
const union = <T>(first: readonly T[] | undefined, second: readonly T[] | undefined) =>
  first && second ? [...new Set([...first, ...second])] : (first ?? second);

/** Adds effects to those of the flag at hand. */
export function gather(scope: Scope, { exposures, assignments }: Effects): void {
  scope.exposures = union(scope.exposures, exposures);
  scope.assignments = union(scope.assignments, assignments);
  scope.assigned = union(scope.assigned, assignments);
}
