import { expect, type BrowserContext } from '@playwright/test';
import { entriesIn, leaksIn, observePage, ofKind, ownerOf, repeatsIn } from './record';
import { variationsCounted, variationsShown, type Entry } from './record';
import type { Site } from './site';

/** The cookies that the apps set themselves. Any other is Halyard's. */
export const isOurs = (name: string) => name !== 'session' && name !== 'consent';

/** A person with a browser of their own, who uses the site at `url`. All that their pages show and log is recorded. */
export async function createVisitor(context: BrowserContext, url: string, { accounts }: Site) {
  const page = await context.newPage();
  /** The entries of each document that has been loaded. */
  const documents: Entry[][] = [];
  const problems: string[] = [];
  const expectedProblems: RegExp[] = [];
  let countsInBrowser = true;

  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    if (message.text() === 'new document') documents.push([]);
    else if (message.type() === 'error' || message.type() === 'warning') problems.push(message.text());
    else documents.at(-1)?.push(...entriesIn([message.text()]));
  });
  await page.addInitScript(() => window === window.top && console.info('new document'));
  await page.addInitScript(observePage);

  const entries = () => documents.at(-1) ?? [];
  const text = (id: string) => page.locator(`#${id}`);

  /** Waits until the open page's exposures are exactly the variations that it has shown. */
  async function counted() {
    if (!countsInBrowser) return;
    await expect(() => {
      expect(variationsCounted(entries()), 'exposures equal what was shown').toEqual(variationsShown(entries()));
    }).toPass({ timeout: 10_000, intervals: [20, 50, 100] });
  }

  /** Leaves the open document, and waits until the next one's components have run their effects. */
  async function load<T>(navigate: () => Promise<T>) {
    await counted();
    const before = documents.length;
    const result = await navigate();
    const isLive = () => documents.length > before && ofKind(entries(), 'effect').length > 0;
    await expect.poll(isLive, { message: 'the app starts', intervals: [20] }).toBe(true);
    return result;
  }

  return {
    page,
    text,
    heading: page.locator('h1'),
    draft: page.getByLabel('Draft'),
    exposures: () => ofKind(entries(), 'exposure'),
    frames: () => ofKind(entries(), 'frame'),
    errors: () => ofKind(entries(), 'error'),
    problems,

    load,
    open: async (path: string) => (await load(() => page.goto(new URL(path, url).href)))!,
    reload: async () => (await load(() => page.reload()))!,
    follow: (name: string) => page.getByRole('link', { name }).click(),
    press: (name: string) => page.getByRole('button', { name }).click(),

    setCookie: (name: string, value: string) => context.addCookies([{ name, value, url }]),
    /** Gives the browser a session, as a sign-in on an earlier visit would have. */
    signedInAs: (name: string) => context.addCookies([{ name: 'session', value: accounts.openSession(name), url }]),
    cookies: async () => (await context.cookies()).filter(({ name }) => isOurs(name)),
    /** The names of all that Halyard has stored in this browser. */
    async stored() {
      const keys = await page.evaluate(() => [...Object.keys(localStorage), ...Object.keys(sessionStorage)]);
      const cookies = (await context.cookies()).map(({ name }) => name).filter(isOurs);
      return [...cookies, ...keys.filter((key) => /halyard|gbSticky/.test(key))];
    },

    /** Waits until the page has this person's flags, has counted them, and has this heading. Gives their offer. */
    async sees(name: string, heading: string) {
      await expect(page.locator('h1')).toHaveText(heading);
      await expect(text('greeting')).toHaveText(`${name}-hello`);
      await expect(text('offer')).toHaveText(new RegExp(`^${name}-[ab]$`));
      await counted();
      return (await text('offer').textContent())!;
    },

    /** Lets the console have these errors, as in an outage. */
    expectProblems: (...patterns: RegExp[]) => void expectedProblems.push(...patterns),
    /** For a test which checks the exposures itself, since the server counts too or nobody should. */
    checksOwnExposures: () => void (countsInBrowser = false),

    /** Checks what must hold throughout every visit. */
    async verify() {
      await counted();
      expect(documents.flatMap(leaksIn), 'values of a user who has left').toEqual([]);
      expect(documents.flatMap(repeatsIn), 'exposures that were repeated').toEqual([]);
      const ids = ['ann', 'bob'].map((name) => accounts.user(name).id);
      const misplaced = ofKind(documents.flat(), 'exposure').filter(({ experiment, value, unit }) => {
        const owner = ownerOf(value);
        return owner ? unit !== accounts.user(owner).id : experiment === 'offer-visitor' && ids.includes(unit);
      });
      expect(misplaced, "exposures that were sent as another person's").toEqual([]);
      const unexpected = problems.filter((problem) => !expectedProblems.some((pattern) => pattern.test(problem)));
      expect(unexpected, "errors in the browser's console").toEqual([]);
    },

    /** All that was recorded, for the report of a test that has failed. */
    transcript: () => [...documents.map((one) => one.map((entry) => JSON.stringify(entry)).join('\n')), ...problems],
  };
}

export type Visitor = Awaited<ReturnType<typeof createVisitor>>;
