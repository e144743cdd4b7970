import { NEEDS_KEYS, serverBackends } from '../keys';
import { logError } from '../openClient';
import type { CommonOptions, PageFlags } from '../page';

/**
 * @internal Refuses a page that has every flag although the app has not said so, and the browser could not fetch them.
 * A server's render throws, so that the page is not sent. A browser cannot know the server's backend, and only logs.
 */
export function checkKeys(options: Pick<CommonOptions, 'backend' | 'logger'>, page: PageFlags | undefined) {
  if (!page?.bootstrap || page.bootstrap.partial || page.allKeys) return;
  const { backend } = options;
  if (typeof document !== 'undefined') return void (backend ?? logError(options, NEEDS_KEYS));
  if (!backend || !serverBackends().has(backend)) throw new TypeError(NEEDS_KEYS);
}
