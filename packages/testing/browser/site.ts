import { join } from 'node:path';
import type { BuildOptions } from 'esbuild';
import { cookieOverrides, createClient, localFlags } from 'halyard-flags';
import { listen } from '../../../test-support/listen';
import { bundle } from '../../../test-support/page';

const features = {
  banner: { defaultValue: true },
  theme: { defaultValue: 'light' },
  limit: { defaultValue: 10, rules: [{ parentConditions: [{ id: 'gate', condition: { value: true }, gate: true }] }] },
  gate: { defaultValue: true },
  elsewhere: { defaultValue: 1 },
  checkout: { defaultValue: 'old', rules: [{ key: 'checkout-test', variations: ['old', 'new'], weights: [0, 1] }] },
};

const headers = {
  'content-type': 'text/html',
  'content-security-policy': "default-src 'self'; require-trusted-types-for 'script'",
};

/** Serves `app.ts` under a strict CSP. Its flag service answers the key `up`, and leaves every other waiting. */
export async function startSite(app = join(import.meta.dirname, 'app.ts'), options: BuildOptions = {}) {
  const script = await bundle(app, options);
  const backend = localFlags({ features });
  const servers = {
    '/server': createClient({ backend, overrides: cookieOverrides }),
    '/plain': createClient({ backend }),
  };
  return listen((request, response) => {
    const { pathname } = new URL(request.url, 'http://site');
    if (pathname === '/app.js') response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    else if (pathname === '/api/features/up') response.end(JSON.stringify({ features }));
    else if (pathname.startsWith('/api/')) return;
    else if (servers[pathname]) {
      const flags = servers[pathname].forContext({}, { cookies: request.headers.cookie });
      response.writeHead(200, { 'content-type': 'text/plain; charset=utf-8' }).end(flags.getValue('theme', ''));
    } else {
      const frames =
        pathname === '/frames' ? '<iframe src="/"></iframe><iframe loading="lazy" hidden src="/"></iframe>' : '';
      response.writeHead(200, headers).end(`<!doctype html>${frames}<script type="module" src="/app.js"></script>`);
    }
  });
}
