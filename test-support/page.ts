import { build, type BuildOptions } from 'esbuild';
import { listen } from './listen';

/** Bundles a module for the browser; `halyard-flags` and its entries resolve to their source. */
export async function bundle(entry: string, options: BuildOptions = {}) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    tsconfig: 'tsconfig.base.json',
    ...options,
    write: false,
  });
  return outputFiles[0].text;
}

/** Serves, at every path, a page that runs `script`. `headers` go on the page, for instance a CSP. */
export function servePage(script: string, { body = '<div id="app"></div>', headers = {} } = {}) {
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test page</title>
<link rel="icon" href="data:,"><body>${body}<script type="module" src="/app.js"></script></body></html>`;
  return listen((request, response) => {
    if (request.url === '/app.js') response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    else response.writeHead(200, { 'content-type': 'text/html', ...headers }).end(html);
  });
}
