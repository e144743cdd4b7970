import type { Effects } from './effects';
import type { Assignment, Subject } from './evaluation';
import { idOf } from './hash';
import type { Experiment, Result, Rule } from './payload';
import type { Scope } from './scope';

/** Stands for an assignment from before `minBucketVersion`, which keeps the user out. */
export const BLOCKED = -2;

/** Up to this `minBucketVersion`, asking for each older version is faster than going through the document. */
const FEW_VERSIONS = 99;

const assignmentKey = (experiment: Experiment, version = experiment.bucketVersion): string =>
  `${experiment.key}__${version || 0}`;

/** The attributes whose documents count for an experiment. The later one wins. */
export const stickyAttributesOf = ({ fallbackAttribute, hashAttribute }: Omit<Rule, 'force'>): string[] =>
  (fallbackAttribute || 'id') === (hashAttribute || 'id')
    ? [hashAttribute || 'id']
    : [fallbackAttribute || 'id', hashAttribute || 'id'];

/** Whether `find` knows an assignment from before `minBucketVersion`. */
function isBlocked(experiment: Experiment, stored: object, find: (key: string) => unknown): boolean {
  const length = Math.ceil(experiment.minBucketVersion!);
  const versions =
    length > FEW_VERSIONS
      ? Object.keys(stored).map((key) => +key.split('__').pop()!)
      : Array.from({ length }, (_, version) => version);
  return versions.some((version) => version < length && find(assignmentKey(experiment, version)) !== undefined);
}

/** The key of the variation that the user was given before, if any, or `BLOCKED`. */
function storedKey(experiment: Experiment, scope: Scope): string | typeof BLOCKED | undefined {
  let variation: string | undefined;
  for (const attribute of stickyAttributesOf(experiment)) {
    const id = idOf(scope, attribute);
    const stored = (id && scope.subject.assignments!(attribute, `${id}`)) || {};
    const find = (key: string) => {
      const pending = scope.assigned?.filter((made) => made.attributeName === attribute && made.key === key).pop();
      // A result that rests on another flag's assignment holds for this evaluation only.
      if (pending) scope.rules.parents = undefined;
      return pending?.variation ?? stored[key];
    };
    if (experiment.minBucketVersion && isBlocked(experiment, stored, find)) return BLOCKED;
    variation = find(assignmentKey(experiment)) ?? variation;
  }
  return variation;
}

/** The index of the variation that the user was given before, `BLOCKED`, or -1. */
export function storedVariation(experiment: Experiment, scope: Scope): number {
  const { meta, variations } = experiment;
  const variation = storedKey(experiment, scope);
  if (variation === undefined || variation === BLOCKED) return variation ?? -1;
  return (meta?.map(({ key }) => key) ?? Object.keys(variations)).indexOf(variation);
}

/**
 * Whether the stored assignments rule out one of an evaluation's variations. They can if it was made before they had
 * loaded, or by a server that did not have them.
 */
export function isOverruled(
  { exposures = [], assignments: made = [] }: Effects,
  context: Subject['context'],
  assignments: Subject['assignments'],
): boolean {
  return exposures.some(({ experiment, result: { key, hashAttribute, hashValue } }) => {
    const assignment = made.find((assignment) => assignment.key === assignmentKey(experiment));
    if (!assignment) return false;
    // A snapshot's experiment lacks its attribute, so its result has to name the unit.
    const isNamed = hashAttribute === (experiment.hashAttribute || 'id') && context[hashAttribute] === hashValue;
    const subject = { context: isNamed ? context : { ...context, [hashAttribute]: hashValue }, assignments };
    const stored = storedKey(isNamed ? experiment : { ...experiment, hashAttribute }, { subject } as Scope);
    return stored !== undefined && stored !== key && !assignment.replaces;
  });
}

/** What keeps the user in this variation. */
export function assignmentOf(experiment: Experiment, result: Result, scope: Scope): Assignment {
  const { hashAttribute: attributeName, key: variation } = result;
  const assignment = {
    attributeName,
    attributeValue: `${result.hashValue}`,
    key: assignmentKey(experiment),
    variation,
  };
  // A stored key that led to this variation needs no second look, unless `meta` names the variation by an empty one.
  const isStored = result.stickyBucketUsed && experiment.meta?.[result.variationId]?.key !== '';
  return isStored || (storedKey(experiment, scope) ?? variation) === variation
    ? assignment
    : { ...assignment, replaces: true };
}
