import type { TestInfo } from '@playwright/test';
import type { Plan } from '../page/messages';
import type { createLog } from './log';
import { runningTest, warn } from './warn';

/** What a test has asked of one browser context, and what its pages have done. */
interface History {
  plan(): Plan;
  log: ReturnType<typeof createLog>;
}

export const NO_CLIENT = 'no page has created a flag client, or it has `overrides: false`';

/** Attaches what the test set and what its pages read. */
async function attachFlags(link: History, testInfo: TestInfo) {
  const { overrides, rules } = link.plan();
  const { status, features, exposures } = link.log.activity();
  const evaluated = [...features].map(([key, { value, source, reason, ruleId, errorCode }]): [string, unknown] => [
    key,
    { value, source, reason, ruleId: ruleId || undefined, errorCode },
  ]);
  const summary = {
    overrides: Object.fromEntries(overrides),
    evaluated: Object.fromEntries(evaluated),
    exposures: exposures.map(({ experiment, result }) => ({
      experiment: experiment.key,
      variation: result.key,
      value: result.value,
    })),
    status: status ?? NO_CLIENT,
    rules: rules?.flags,
  };
  await testInfo.attach('flags', { body: JSON.stringify(summary, null, 2), contentType: 'application/json' });
}

/** Warns of overrides that nothing read. A project's serve many pages, so they count only if no backend has them. */
function warnOfUnread(link: History, projectKeys: readonly string[]) {
  const { overridden, prerequisites, known } = link.log.keys;
  const { status, features } = link.log.activity();
  const isExcused = (key: string) => projectKeys.includes(key) && (known.has(key) || !status);
  const unread = [...overridden].filter((key) => !features.has(key) && !prerequisites.has(key) && !isExcused(key));
  const read = [...features.keys()].map((key) => JSON.stringify(key));
  const listed = read.slice(0, 20).join(', ') + (read.length > 20 ? ` and ${read.length - 20} more` : '');
  for (const key of unread) {
    const question = known.has(key) ? '' : ' Is it misspelt?';
    const detail = status ? `.${question} Flags read: ${listed || 'none'}.` : `: ${NO_CLIENT}.`;
    warn(`The override of ${JSON.stringify(key)} was never read${detail}`);
  }
}

/** Reports on a browser context that is done with. `projectKeys` are the overrides from the project's `use`. */
export async function conclude(link: History, projectKeys: readonly string[] = []) {
  const testInfo = runningTest();
  if (testInfo?.status === 'skipped') return;
  warnOfUnread(link, projectKeys);
  if (testInfo?.status === 'failed' || testInfo?.status === 'timedOut') await attachFlags(link, testInfo);
}
