import { equal, type FlagSet, type Subject } from '../../../rules/src';
import type { Feature } from '../contract/feature';
import type { HookContext } from '../contract/hooks';
import type { Context } from '../contract/register';
import { glance } from '../effects/sticky';
import { engineOf, subjectOf } from '../reads/engine';
import { featureOf, NOT_FOUND } from '../reads/feature';
import { attempt, logTo } from '../support/attempt';
import { privateCopy } from '../support/copy';
import { createRecent } from '../support/recent';

/** A flag for which two backends disagree. */
export interface Difference {
  flagKey: string;
  /** The first user for whom they gave these two values. */
  context: Context;
  /** What the app got. */
  current: Feature;
  /** What it would have got. */
  next: Feature;
}

/** A read that can be made again on other flags. */
export interface Read extends HookContext {
  readonly subject: Subject;
}

/** Keeps whom a read was for. Making it again sees that user's sticky assignments, but asks the app's store nothing. */
export function repeatable(read: HookContext): Read {
  const engine = engineOf(read.reader);
  const { sticky, view } = engine;
  const assignments = sticky && ((name: string, value: string) => glance(sticky, view.user, name, value));
  return { ...read, subject: { ...subjectOf(engine), assignments } };
}

const REMEMBERED = 5000;

export type Compare = ReturnType<typeof createComparison>;

export const resultIn = (flags: FlagSet, { flagKey, subject, flagValueType, defaultValue }: Read) =>
  featureOf(flagKey, flags.evaluate(flagKey, subject, flagValueType) ?? NOT_FOUND, defaultValue);

/** Some services leave out a flag that is off, so `false` and no value are the same answer. */
const answerOf = ({ value }: Feature) => value ?? false;

export function createComparison(onDifference: (difference: Difference) => void) {
  const reported = createRecent<boolean>(REMEMBERED);
  return (read: Read, current: Feature, nextFlags: FlagSet) => {
    const { flagKey, context } = read;
    const next = attempt(() => resultIn(nextFlags, read));
    if (!next || next.errorCode === 'PROVIDER_NOT_READY' || equal(answerOf(current), answerOf(next))) return;
    attempt(() => {
      const pair = JSON.stringify([flagKey, answerOf(current), answerOf(next)]);
      if (reported.get(pair)) return;
      reported.set(pair, true);
      return onDifference({ flagKey, context, current, next: privateCopy(next) });
    }, logTo(read.logger));
  };
}
