import type { Page } from '@playwright/test';

/** Makes a function that settles when a page has reached `networkidle`. It asks anew only after frames have changed. */
export function createIdleWatch(): (page: Page) => Promise<void> {
  const waits = new WeakMap<Page, Promise<void> | undefined>();
  return (page) => {
    if (!waits.has(page)) {
      const forget = () => waits.set(page, undefined);
      page.on('frameattached', forget).on('framenavigated', forget).on('framedetached', forget);
    }
    // This fails only where the page has closed meanwhile.
    const wait = waits.get(page) ?? page.waitForLoadState('networkidle', { timeout: 0 }).catch(() => {});
    waits.set(page, wait);
    return wait;
  };
}
