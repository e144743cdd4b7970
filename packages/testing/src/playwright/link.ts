import { randomUUID } from 'node:crypto';
import type { BrowserContext, Frame, Page } from '@playwright/test';
import type { PageGlobals, Plan, Report } from '../page/messages';
import { writeCookie } from './cookie';
import { createIdleWatch } from './idle';
import { createLog } from './log';
import { pageScript } from './pageScript';
import { conclude } from './report';
import { warn } from './warn';

/** A page or a browser context. Flags are set for the whole context; reads and assertions on a page see only it. */
export type FlagTarget = Page | BrowserContext;

export type Link = ReturnType<typeof createLink>;

/** Newer versions of Playwright can take an init script or a binding back. */
type Added = { dispose?(): Promise<void> } | void;

// Kept on the context, so that the ES module and the CommonJS copy of this entry share it.
const LINK = Symbol.for('halyard.link');

/** Gives a frame's clients the plan, and waits for their reports. Returns whether the frame has our script. */
const syncFrame = (frame: Frame, plan?: string) =>
  frame
    .evaluate(async (text) => {
      const harness = (window as PageGlobals).__HALYARD__;
      await harness?.sync(text);
      return !!harness;
    }, plan)
    // The frame is closing, or leaving for a document that gets the plan from its init script.
    .catch(() => true);

/** Joins a test to every client, present and future, in one browser context. */
function createLink(context: BrowserContext) {
  const log = createLog();
  const hosts = new Set(['localhost', '127.0.0.1']);
  const warned = new Set<string>();
  const binding = `__halyard_${randomUUID().slice(0, 8)}`;
  const idleBinding = `${binding}_idle`;
  const whenIdle = createIdleWatch();
  // Starting from the clock outranks the plans of an earlier test in the same context.
  let plan: Plan = { version: Date.now() * 1000, binding, idleBinding, overrides: [], cleared: [], status: 'ready' };
  let installed: Added[] | undefined;
  let planScript: Added;
  let queue: Promise<unknown> = Promise.resolve();

  function enqueue(task: () => Promise<void>) {
    const done = queue.then(task);
    queue = done.catch(() => {});
    return done;
  }

  function warnOnce(message: string | undefined) {
    if (!message || warned.has(message)) return;
    warned.add(message);
    warn(message);
  }

  const updateCookie = async () => warnOnce(await writeCookie(context, hosts, plan.overrides));

  function addHost(url: string) {
    const { hostname } = new URL(url);
    return !!hostname && !hosts.has(hostname) && !!hosts.add(hostname);
  }

  function receive({ page, frame }: { page: Page; frame: Frame }, text: string) {
    const report = JSON.parse(text) as Report;
    log.add(page, report);
    // This fails only where the context has closed meanwhile.
    if (URL.canParse(frame.url()) && addHost(frame.url())) enqueue(updateCookie).catch(() => {});
    return report.version < plan.version ? JSON.stringify(plan) : undefined;
  }

  /** Returns the addresses of the pages that were loaded without our script. */
  async function sync(pages: Page[], text?: string) {
    // A frame without an address has not loaded, and may never: evaluating in it would wait.
    const frames = pages.flatMap((page) => page.frames()).filter((frame) => frame.url());
    const reached = await Promise.all(frames.map((frame) => syncFrame(frame, text)));
    const missed = frames.filter((frame, index) => !reached[index] && !frame.parentFrame());
    return missed.map((frame) => frame.url()).filter((url) => /^(https?|file):/.test(url));
  }

  const tooEarly = (url: string) =>
    `${url} was loaded before the first flag helper ran, so its client is out of reach until the next load. ` +
    'Call `setFlags(page, {})` before `page.goto`, or use the `test` of halyard-flags/playwright.';

  return {
    /** The fixture concludes by itself, while the pages can still be asked. */
    concludesOnClose: true,
    log,
    addHost,
    plan: () => plan,

    /** Changes the plan for every open and future document. Calls take effect in their order. */
    update: (change: (current: Plan) => Partial<Plan>) =>
      enqueue(async () => {
        plan = { ...plan, ...change(plan), version: plan.version + 1 };
        const text = JSON.stringify(plan);
        installed ??= [
          await context.exposeBinding(binding, receive),
          await context.exposeBinding(idleBinding, ({ page }) => whenIdle(page)),
          await context.addInitScript(pageScript),
        ];
        const previous = planScript;
        planScript = await context.addInitScript(`(window.__HALYARD_PLANS__ ??= []).push(${JSON.stringify(text)});`);
        await previous?.dispose?.();
        await updateCookie();
        for (const url of await sync(context.pages(), text)) warnOnce(tooEarly(url));
      }),

    /** What one page, or all, has done up to now. */
    async activity(page?: Page) {
      await queue;
      const [missed] = await sync(page ? [page] : context.pages());
      const activity = log.activity(page);
      if (missed && !activity.status) throw new Error(tooEarly(missed));
      return activity;
    },

    /** Leaves the context as it was, for set-ups that use it for another test. */
    async release() {
      Reflect.deleteProperty(context, LINK);
      for (const added of [planScript, ...(installed ?? [])]) await added?.dispose?.();
      await writeCookie(context, [], []);
    },
  };
}

/** The link of a target's context, and the target if it is a page. */
export function linkTo(target: FlagTarget): { link: Link; page?: Page } {
  if (typeof (target as Partial<FlagTarget> | undefined)?.addInitScript !== 'function') {
    throw new TypeError('Flag helpers and assertions take a Playwright page or browser context.');
  }
  const [context, page] = 'mainFrame' in target ? [target.context(), target] : [target];
  const holder = context as { [LINK]?: Link };
  if (!holder[LINK]) {
    const link = (holder[LINK] = createLink(context));
    context.once('close', () => void (link.concludesOnClose && conclude(link)));
  }
  return { link: holder[LINK], page };
}
