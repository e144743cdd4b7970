import type { BrowserContext, Page } from '@playwright/test';

/** Notes the texts of some elements at every change of the DOM, however brief. Gives a reader of one page's notes. */
export async function recordScreens(context: BrowserContext, selectors: string[]) {
  await context.addInitScript((selectors) => {
    const screens = new Set<string>();
    Object.assign(window, { screens });
    new MutationObserver(() => {
      const texts = selectors.flatMap((selector) => document.querySelector(selector)?.textContent.trim() ?? []);
      if (texts.length) screens.add(texts.join(' | '));
    }).observe(document, { subtree: true, childList: true, characterData: true });
  }, selectors);
  return (page: Page) => page.evaluate<string[]>('[...screens]');
}
