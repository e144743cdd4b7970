import { fileURLToPath } from 'node:url';
import { test as base, expect, type Page } from '@playwright/test';
import { faultyServer, type FaultyServer } from '../../../test-support/faultyServer';
import { bundle, servePage } from '../../../test-support/page';
import type { Setup } from './app';

type Features = Record<string, unknown>;
type PageSetup = Omit<Setup, 'options'> & { options?: Partial<Setup['options']> };

interface Service {
  server: FaultyServer;
  /** The server has one flag with this name; remote evaluation adds the user's id to it. */
  flag: string;
  headers: Record<string, string>;
  push(flag: string): void;
  addressOf(setup?: PageSetup): string;
  /** Opens a tab, and waits until it is ready. */
  open(setup?: PageSetup): Promise<Page>;
}

const payloadOf = (flag: string): Features => ({ features: { [flag]: { defaultValue: true } } });

/** Every page has a strict CSP, and its flags come from another origin over HTTP/1.1. */
export const test = base.extend<{ service: Service }, { script: string }>({
  script: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => use(await bundle(fileURLToPath(new URL('app.ts', import.meta.url)))),
    { scope: 'worker' },
  ],
  async service({ context, script }, use) {
    const server = await faultyServer(({ body }) => ({
      headers: service.headers,
      body: payloadOf(body ? `${service.flag} for ${JSON.parse(body).attributes.id}` : service.flag),
    }));
    const policy = `default-src 'none'; script-src 'self'; img-src data:; connect-src ${server.url}`;
    const site = await servePage(script, { headers: { 'content-security-policy': policy } });
    const errors: Error[] = [];
    context.on('weberror', (error) => errors.push(error.error()));
    const service: Service = {
      server,
      flag: 'first',
      headers: { 'x-sse-support': 'enabled' },
      push(flag) {
        service.flag = flag;
        server.write(`event: features\ndata: ${JSON.stringify(payloadOf(flag))}\n\n`);
      },
      addressOf({ options, ...rest } = {}) {
        const setup = { options: { apiHost: server.url, clientKey: 'key', pollInterval: 0, ...options }, ...rest };
        return `${site.url}/?setup=${encodeURIComponent(JSON.stringify(setup))}`;
      },
      async open(setup) {
        const page = await context.newPage();
        await page.goto(service.addressOf(setup));
        await expect.poll(() => page.evaluate(() => client.status)).toBe('ready');
        return page;
      },
    };
    await use(service);
    await Promise.all([server.close(), site.close()]);
    expect(errors).toEqual([]);
  },
});

const intervals = [50];

export const expectFlag = (pages: Page[], flag: string) =>
  Promise.all(
    pages.map((page) => expect.poll(() => page.evaluate(() => client.keys()), { intervals }).toEqual([flag])),
  );

export const expectStreams = ({ server }: Service, count: number) =>
  expect.poll(() => server.streams.size, { intervals }).toBe(count);

/** Waits for the request that follows joining a stream, so that it cannot be what a test goes on to see. */
export const settled = ({ server }: Service, tabs = 1) =>
  expect
    .poll(() => server.requests.filter(({ closed }) => closed).length, { intervals })
    .toBeGreaterThanOrEqual(2 * tabs);

/** Headless tabs are always visible, so this plays the browser's part. */
export const setVisibility = (page: Page, value: DocumentVisibilityState) =>
  page.evaluate((value) => {
    Object.defineProperty(document, 'visibilityState', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
  }, value);
