import { idOf } from './hash';
import type { Experiment, Rule } from './payload';
import type { Scope } from './scope';

/** Stands for an assignment from before `minBucketVersion`, which keeps the user out. */
export const BLOCKED = -2;

export const assignmentKey = (experiment: Experiment, version = experiment.bucketVersion): string =>
  `${experiment.key}__${version || 0}`;

/** The attributes whose documents count for an experiment. The later one wins. */
export const stickyAttributesOf = (experiment: Omit<Rule, 'force'>): string[] => [
  experiment.fallbackAttribute || 'id',
  experiment.hashAttribute || 'id',
];

/** The index of the variation that the user was given before, `BLOCKED`, or -1. */
export function storedVariation(experiment: Experiment, scope: Scope): number {
  const stored: Record<string, string> = {};
  for (const attribute of stickyAttributesOf(experiment)) {
    const id = idOf(scope, attribute);
    if (id) Object.assign(stored, scope.subject.assignments!(attribute, `${id}`));
    // What this evaluation has assigned so far is not stored yet.
    for (const made of scope.assignments ?? []) if (made.attributeName === attribute) stored[made.key] = made.variation;
  }
  for (const key in stored) {
    const version = +key.split('__').pop()!;
    if (version < experiment.minBucketVersion! && key === assignmentKey(experiment, version)) return BLOCKED;
  }
  const variation = stored[assignmentKey(experiment)];
  const keys = experiment.meta?.map(({ key }) => key) ?? Object.keys(experiment.variations);
  return variation === undefined ? -1 : keys.indexOf(variation);
}
