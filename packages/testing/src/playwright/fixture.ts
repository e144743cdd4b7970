import { setTimeout as delay } from 'node:timers/promises';
import {
  test as base,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestType,
} from '@playwright/test';
import type { Exposure, FlagKey, RuleOptions, Status } from 'halyard-flags';
import type { FlagValues, TestFlags } from '../values';
import { checkObject } from './check';
import {
  clearFlags,
  getEvaluatedFlags,
  getExposures,
  holdStatus,
  serveRules,
  setFlags,
  type EvaluatedFlags,
  type SetFlagsOptions,
} from './controls';
import { linkTo } from './link';
import { conclude } from './report';

/** What a project's `use` and `test.use` take. */
export interface FlagOptions {
  /** Overrides for each test. Those of `test.use` are added to the project's. Default: none. */
  featureFlags: FlagValues;
  /** Flags to evaluate in the page in place of the app's backend. Default: the app's backend. */
  flagRules: TestFlags | undefined;
}

/** The `flags` fixture: the plain functions, for the test's browser context. */
export interface FlagsFixture {
  /** Overrides flags, now and on every later load. `undefined` clears one. */
  set(values: FlagValues, options?: SetFlagsOptions): Promise<void>;
  /** Ends these overrides. Default: all. */
  clear(keys?: readonly FlagKey[]): Promise<void>;
  /** Evaluates these flags in the page in place of the app's backend. */
  serveRules(rules: TestFlags, options?: RuleOptions): Promise<void>;
  /** Keeps every client in a status, until called with `ready`. */
  holdStatus(status: Status): Promise<void>;
  /** The flags that the test's pages have read. */
  evaluated(): Promise<EvaluatedFlags>;
  /** The exposures that the test's pages have fired, oldest first. */
  exposures(): Promise<Exposure[]>;
}

/** A page that hangs has reported all that it will, and must not hold up the test's end. */
const LAST_REPORT_MS = 2000;

/** Playwright's `test`, with the `flags` fixture and its options. It composes with `mergeTests`. */
export const test: TestType<
  PlaywrightTestArgs & PlaywrightTestOptions & FlagOptions & { flags: FlagsFixture },
  PlaywrightWorkerArgs & PlaywrightWorkerOptions
> = base.extend<FlagOptions & { flags: FlagsFixture }>({
  featureFlags: [{}, { option: true }],
  flagRules: [undefined, { option: true }],

  // Wrapping the context comes before any fixture that opens a page, and starts no browser for a test without one.
  async context({ context, baseURL, featureFlags, flagRules }, use, testInfo) {
    const { link } = linkTo(context);
    link.concludesOnClose = false;
    const ofProject = (testInfo.project.use as Partial<FlagOptions>).featureFlags ?? {};
    for (const values of [ofProject, featureFlags]) checkObject('`featureFlags`', values);
    await setFlags(context, { ...ofProject, ...featureFlags }, { url: baseURL || undefined });
    if (flagRules !== undefined) await serveRules(context, flagRules);

    await use(context);

    const inTime = (task: Promise<unknown>) =>
      Promise.race([task.catch(() => {}), delay(LAST_REPORT_MS, undefined, { ref: false })]);
    await inTime(link.activity());
    await conclude(link, Object.keys(ofProject));
    await inTime(link.release());
  },

  flags: ({ context }, use) =>
    use({
      set: (values, options) => setFlags(context, values, options),
      clear: (keys) => clearFlags(context, keys),
      serveRules: (rules, options) => serveRules(context, rules, options),
      holdStatus: (status) => holdStatus(context, status),
      evaluated: () => getEvaluatedFlags(context),
      exposures: () => getExposures(context),
    }),
});
