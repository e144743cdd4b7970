import type { Page } from '@playwright/test';
import type { Exposure, Feature, Status } from 'halyard-flags';
import type { Report } from '../page/messages';

/** What the clients of a page or a browser context have done, over all its navigations. */
export interface Activity {
  /** The latest status; `undefined` while no client has been created. */
  status: Status | undefined;
  /** The latest result of each flag that was read. */
  features: Map<string, Feature>;
  exposures: Exposure[];
}

const noActivity = (): Activity => ({ status: undefined, features: new Map(), exposures: [] });

/** Adds up the reports of a browser context's clients. */
export function createLog() {
  const all = noActivity();
  const pages = new WeakMap<Page, Activity>();
  const keys = { overridden: new Set<string>(), prerequisites: new Set<string>(), known: new Set<string>() };

  return {
    keys,
    /** One page's activity. Default: that of all pages. */
    activity: (page?: Page) => (page ? (pages.get(page) ?? noActivity()) : all),

    add(page: Page, report: Report) {
      const own = pages.get(page) ?? noActivity();
      pages.set(page, own);
      for (const activity of [all, own]) {
        activity.status = report.status;
        activity.exposures.push(...report.exposures);
        for (const feature of report.features) activity.features.set(feature.flagKey, feature);
      }
      for (const kind of ['overridden', 'prerequisites', 'known'] as const) {
        for (const key of report[kind]) keys[kind].add(key);
      }
    },
  };
}
