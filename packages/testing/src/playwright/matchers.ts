import { inspect } from 'node:util';
import { expect as base, type Expect, type ExpectMatcherState, type MatcherReturnType } from '@playwright/test';
import type { FlagKey, Flags } from 'halyard-flags';
import { linkTo, type FlagTarget } from './link';
import type { Activity } from './log';
import { NO_CLIENT } from './report';

interface Retrying {
  /** How long to retry, in milliseconds. Default: the `expect` timeout. */
  timeout?: number;
}

interface ExposureOptions extends Retrying {
  /** The variation's key. Default: any. */
  variation?: string;
  /** The variation's value. Default: any. */
  value?: unknown;
  /** How many exposures must match. Default: at least one. */
  count?: number;
}

type FlagArguments = { [K in FlagKey]: [key: K, value?: Flags[K] | null, options?: Retrying] }[FlagKey];

// An interface would not fit Playwright's `Record` of matchers.
type FlagMatchers = {
  /** Retries until the page or context has read this flag, and until it has this value, if one is given. */
  toHaveEvaluatedFlag(this: ExpectMatcherState, target: FlagTarget, ...flag: FlagArguments): Promise<MatcherReturnType>;
  /** Retries until the page or context has fired an exposure of this experiment. */
  toHaveExposure(
    this: ExpectMatcherState,
    target: FlagTarget,
    experimentKey: string,
    options?: ExposureOptions,
  ): Promise<MatcherReturnType>;
};

const show = (value: unknown) => inspect(value, { depth: 6, breakLength: Infinity });

/** Compares as `toEqual` does, so that `expect.objectContaining` works. `undefined` matches anything. */
function matches(actual: unknown, expected: unknown) {
  try {
    if (expected !== undefined) base(actual).toEqual(expected);
    return true;
  } catch {
    return false;
  }
}

interface Check extends Retrying {
  name: string;
  expected: string;
  passes(activity: Activity): boolean;
  /** What was found, a line for each. */
  found(activity: Activity): string[];
}

async function retry(state: ExpectMatcherState, target: FlagTarget, check: Check): Promise<MatcherReturnType> {
  const { isNot } = state;
  const { name, timeout = state.timeout } = check;
  const { link, page } = linkTo(target);
  let activity = link.log.activity(page);
  let failure: Error | undefined;
  // Without a client even `.not` fails, or it would pass on a page that has yet to load.
  const isMet = () => !!activity.status && check.passes(activity) !== isNot;
  const look = async () => {
    activity = await link.activity(page).catch((error: Error) => ((failure = error), activity));
    return !!failure || isMet();
  };
  await base
    .poll(look, { timeout, intervals: [20, 50, 100] })
    .toBe(true)
    .catch(() => {});
  if (failure) throw failure;

  const found = activity.status ? check.found(activity).join('\n          ') || 'none' : NO_CLIENT;
  const hint = state.utils.matcherHint(name, page ? 'page' : 'context', undefined, { isNot });
  const message = `${hint}\n\nExpected: ${isNot ? 'not ' : ''}${check.expected}\nReceived: ${found}\nTimeout:  ${timeout} ms`;
  return { name, pass: isMet() !== isNot, message: () => message };
}

const matchers: FlagMatchers = {
  toHaveEvaluatedFlag(target, key, value, options) {
    return retry(this, target, {
      name: 'toHaveEvaluatedFlag',
      timeout: options?.timeout,
      expected: `a read of ${key}${value === undefined ? '' : ` = ${show(value)}`}`,
      passes: ({ features }) => features.has(key) && matches(features.get(key)?.value, value),
      found: ({ features }) =>
        [...features.values()]
          .filter(({ flagKey }) => flagKey === key || !features.has(key))
          .map((read) => `${read.flagKey} = ${show(read.value)} (${read.errorCode ?? read.source})`),
    });
  },

  toHaveExposure(target, experimentKey, { timeout, ...wanted } = {}) {
    const { variation, value, count } = wanted;
    return retry(this, target, {
      name: 'toHaveExposure',
      timeout,
      expected: `an exposure of ${experimentKey}${Object.keys(wanted).length ? ` with ${show(wanted)}` : ''}`,
      passes({ exposures }) {
        const { length } = exposures.filter(
          ({ experiment, result }) =>
            experiment.key === experimentKey && matches(result.key, variation) && matches(result.value, value),
        );
        return count === undefined ? length > 0 : length === count;
      },
      found: ({ exposures }) =>
        exposures.map(
          ({ experiment, result }) => `${experiment.key} ${show({ variation: result.key, value: result.value })}`,
        ),
    });
  },
};

/** Playwright's `expect`, with retrying assertions on flags and exposures. It composes with `mergeExpects`. */
export const expect: Expect<FlagMatchers> = base.extend(matchers);
