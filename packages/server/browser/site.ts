import { expect, test as base } from '@playwright/test';
import { localFlags, serializeSnapshot } from 'halyard-flags';
import { createFlagServer } from 'halyard-flags/server';
import { listen } from '../../../test-support/listen';
import { bundle } from '../../../test-support/page';
import { FLAGS } from './flags';

export const secret = 'sixteen characters or more';
const policy = "default-src 'none'; script-src 'self'; img-src data:; require-trusted-types-for 'script'";
const server = createFlagServer({ backend: localFlags(FLAGS), links: { secret } });

/** `/served` has a request's flags, `/built` prerendered ones, and any other page none. */
async function render(request: Request) {
  const { pathname } = new URL(request.url);
  const flags = await { '/served': () => server.forRequest(request), '/built': server.prerender }[pathname]?.();
  const data = flags ? `<script id="flags" type="application/json">${serializeSnapshot(flags.forPage())}</script>` : '';
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Shop</title><link rel="icon" href="data:,">
    <main><h1>Shop</h1><output></output></main>${data}<script type="module" src="/app.js"></script>`;
  return new Response(html, { headers: { 'content-type': 'text/html', 'content-security-policy': policy } });
}

/** Serves `app.ts` under a strict CSP, and fails a test whose page logs an error. */
export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright wants a pattern here
    async ({}, use) => {
      const script = await bundle(`${import.meta.dirname}/app.ts`);
      const site = await listen(async ({ url, headers }, outgoing) => {
        if (url === '/app.js') return outgoing.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
        const response = await server.handle(new Request(site.url + url, { headers }), render);
        outgoing.writeHead(response.status, [...response.headers].flat()).end(await response.text());
      });
      await use(site);
      await site.close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ site }, use) => use(site.url),
  async page({ page }, use) {
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
});
