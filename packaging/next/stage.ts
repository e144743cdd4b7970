import { expect as hasty, test, type Browser, type BrowserContext, type Page } from '@playwright/test';
import type { flagService } from './flagService';
import type { FreshApp, serve, Setup } from './site';

/** `next dev` compiles as it goes. */
export const expect = hasty.configure({ timeout: 30_000 });

export const ID_COOKIE = 'halyard%3Av1%3Aanonymous-id';

/** A running app, with its flag service. */
export interface Stage extends Setup {
  app: FreshApp;
  site: Awaited<ReturnType<typeof serve>>;
  service: Awaited<ReturnType<typeof flagService>>;
  browser: Browser;
}

export type Check = (stage: Stage, tab: Tab) => Promise<void>;
export type Tab = Awaited<ReturnType<typeof openTab>>;

/** What `next dev` says in any app. On a busy machine, Next 15 also finds its own empty instrumentation hook slow. */
const CHATTER = /React DevTools|^\[(HMR|Fast Refresh|Client Instrumentation Hook)\]/;

/** Records every text that each marked element has had. */
function recordTexts() {
  const seen: Record<string, Set<string>> = {};
  Object.assign(window, { seen });
  const record = (name: string, text: string) => (seen[name] ??= new Set()).add(text);
  new MutationObserver(() => {
    for (const element of document.querySelectorAll<HTMLElement>('[data-testid]')) {
      const { dataset, textContent } = element;
      if (!textContent) continue;
      record(dataset.testid!, textContent);
      if (element.checkVisibility()) record(`${location.pathname} ${dataset.testid}`, textContent);
    }
  }).observe(document, { subtree: true, childList: true, characterData: true, attributeFilter: ['style'] });
}

export async function openTab(
  { browser, site }: Pick<Stage, 'browser'> & { site: { url: string } },
  javaScriptEnabled = true,
) {
  const context: BrowserContext = await browser.newContext({ baseURL: site.url, javaScriptEnabled });
  context.setDefaultTimeout(60_000);
  const page: Page = await context.newPage();
  const messages: string[] = [];
  page.on(
    'console',
    (message) => CHATTER.test(message.text()) || messages.push(`${message.text()} ${message.location().url}`),
  );
  page.on('pageerror', (error) => messages.push(error.message));
  await page.addInitScript(recordTexts);
  const exposures = () => page.evaluate<string[] | undefined>('window.exposures?.toSorted()');

  return {
    context,
    page,
    messages,
    /** Next.js keeps the pages that were left in the document, hidden. */
    shown: (testId: string) => page.getByTestId(testId).filter({ visible: true }),
    seen: (testId: string) => page.evaluate<string[]>(`[...seen['${testId}']]`),
    /** The same for what was visible at one path. */
    seenAt: (path: string, testId: string) => page.evaluate<string[]>(`[...(seen['${path} ${testId}'] ?? [])]`),
    forgetSeen: () => page.evaluate('Object.keys(seen).forEach((name) => delete seen[name])'),
    exposures,
    visitAs: ({ id }: { id: string }) => context.addCookies([{ name: ID_COOKIE, value: id, url: site.url }]),
    anonymousId: async () => (await context.cookies()).find(({ name }) => name === ID_COOKIE)?.value,

    async follow(name: string) {
      await page.getByRole('link', { name }).click();
      await expect(page.getByRole('heading', { name })).toBeVisible();
    },

    /** Waits until the browser runs on its own rules, by when a second exposure would have fired. */
    async expectExposures(...expected: string[]) {
      await expect.poll(exposures).toEqual(expected.toSorted());
      await page.evaluate('client.ready({ fresh: true })');
      expect(await exposures()).toEqual(expected.toSorted());
    },
  };
}

/** Runs each check as a step, in a new tab whose console must stay empty. A failure does not stop the others. */
export async function runChecks(stage: Stage, checks: Record<string, Check>) {
  const failures: string[] = [];
  for (const [title, check] of Object.entries(checks)) {
    await test.step(title, async () => {
      const tab = await openTab(stage);
      const run = async () => {
        await check(stage, tab);
        expect(tab.messages).toEqual([]);
      };
      await run().catch(({ message }) => failures.push(`${title}\n${message}`));
      await tab.context.close();
      stage.service.publish();
      await expect
        .poll(async () => (await ask(stage, '/api/check', { id: 'probe' })).json())
        .toMatchObject({ notice: 'Open' });
    });
  }
  if (failures.length) throw new Error([...failures, `The server printed:\n${stage.site.printed()}`].join('\n\n'));
}

/** A request from outside a browser. */
export const ask = ({ site }: Stage, path: string, visitor?: { id: string }) =>
  fetch(site.url + path, { redirect: 'manual', headers: visitor ? { cookie: `${ID_COOKIE}=${visitor.id}` } : {} });
