import type { Exposure, Feature, FlagInput, RuleOptions, Status } from 'halyard-flags';

/** What a test wants of every client in a browser context. It travels as JSON. */
export interface Plan {
  /** Init scripts run in no set order, and the highest version wins. */
  version: number;
  /** The global function that takes a `Report` and answers with the newest plan. */
  binding: string;
  /** The global function that answers once the page has reached `networkidle`. */
  idleBinding: string;
  overrides: [key: string, value: unknown][];
  /** Which of the page's own `__TEST_FEATURES__` the test has cleared. */
  cleared: string[] | 'all';
  rules?: { flags: FlagInput; options?: RuleOptions };
  status: Status;
}

/** What is new in one client since its last report. */
export interface Report {
  /** The version of the plan that the page follows. */
  version: number;
  status: Status;
  features: Feature[];
  exposures: Exposure[];
  /** The keys that the test or `__TEST_FEATURES__` overrides. */
  overridden: string[];
  /** The flags on which those that were read depend. */
  prerequisites: string[];
  /** The overridden keys that the backend has. */
  known: string[];
}

/** The globals through which a test reaches a page. */
export interface PageGlobals {
  /** Plans as JSON, from init scripts. */
  __HALYARD_PLANS__?: string[];
  __HALYARD__?: {
    /** Follows this plan if it is newer, and resolves when every report has arrived. */
    sync(plan?: string): Promise<void>;
  };
}
