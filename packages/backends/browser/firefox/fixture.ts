import { test as base, expect } from '@playwright/test';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { ensureFirefox } from '../../../../scripts/firefox.mjs';
import { listen } from '../../../../test-support/listen';

/** Playwright runs the tests, but drives only a Firefox of its own. Puppeteer drives any, through WebDriver BiDi. */
export const test = base.extend<{ openTab: (url: string) => Promise<Page> }, { firefox: Browser }>({
  firefox: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      // Whatever Firefox asks of the world ends at this proxy. Loopback does not go through it.
      const sink = await listen((_, response) => response.writeHead(502).end());
      const port = Number(new URL(sink.url).port);
      const firefox = await puppeteer.launch({
        browser: 'firefox',
        executablePath: ensureFirefox(),
        timeout: 120_000,
        extraPrefsFirefox: {
          'network.proxy.type': 1,
          'network.proxy.http': '127.0.0.1',
          'network.proxy.http_port': port,
          'network.proxy.ssl': '127.0.0.1',
          'network.proxy.ssl_port': port,
          'network.proxy.failover_direct': false,
          'network.proxy.allow_bypass': false,
        },
      });
      await use(firefox);
      await firefox.close();
      await sink.close();
    },
    { scope: 'worker', timeout: 600_000 },
  ],
  async openTab({ firefox }, use) {
    const context = await firefox.createBrowserContext();
    const errors: unknown[] = [];
    await use(async (url) => {
      const page = await context.newPage();
      page.on('pageerror', (error) => errors.push(error));
      await page.goto(url);
      return page;
    });
    await context.close();
    expect(errors).toEqual([]);
  },
});
