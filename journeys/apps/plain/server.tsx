import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { serializeSnapshot } from 'halyard-flags';
import { createFlagServer, type PageFlags } from 'halyard-flags/server';
import { renderToString } from 'react-dom/server';
import { commonOptions, consent, findUser, serverOptions, SHARED } from '../shared/ssr';
import { App } from './App';

const server = createFlagServer({
  ...commonOptions,
  ...serverOptions,
  consent,
  context: ({ request }) => findUser(request.headers.get('cookie')),
});

const script = readFileSync(new URL('main.js', import.meta.url));

function page(title: string, flags: PageFlags, headers = {}) {
  const html = `<!doctype html><html lang="en"><title>Journeys</title><link rel="icon" href="data:,">
    <script src="/account/settings.js"></script>
    <div id="app">${renderToString(<App title={title} flags={flags} />)}</div>
    <script id="props" type="application/json">{"title":"${title}","flags":${serializeSnapshot(flags)}}</script>
    <script type="module" src="/main.js"></script>`;
  return new Response(html, { headers: { 'content-type': 'text/html; charset=utf-8', ...headers } });
}

async function describe(request: Request) {
  const flags = await server.forRequest(request);
  return `${flags.getValue('greeting', 'loading')} ${flags.getValue('offer', 'loading')}`;
}

/** A body that asks for flags only once it is read, which is after its handler has returned. */
function streamed(request: Request) {
  async function pull(controller: ReadableStreamDefaultController) {
    controller.enqueue(new TextEncoder().encode(await describe(request)));
    controller.close();
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

async function respond(request: Request) {
  const { pathname, searchParams } = new URL(request.url);
  const headers = searchParams.has('shared') ? SHARED : {};
  if (pathname === '/main.js') return new Response(script, { headers: { 'content-type': 'text/javascript' } });
  if (pathname === '/about') return page('About', (await server.prerender()).forPage(), SHARED);
  if (pathname === '/handler') return new Response(await describe(request), { headers });
  if (pathname === '/streamed') return new Response(streamed(request), { headers });

  const flags = await server.forRequest(request);
  if (pathname === '/reports') {
    if (flags.isOn('reports')) return page('Reports', flags.forPage());
    return new Response(null, { status: 302, headers: { location: '/' } });
  }
  if (pathname === '/loaded') return page(flags.getValue('offer', 'loading'), flags.forPage(), SHARED);
  return page(pathname === '/experiments' ? 'Experiments' : 'Home', flags.forPage());
}

const { HOST, PORT } = process.env;

createServer(async (incoming, outgoing) => {
  const init = { method: incoming.method, headers: incoming.headers as Record<string, string> };
  const request = new Request(`http://${incoming.headers.host}${incoming.url}`, init);
  const { status, headers, body } = await server.handle(request, respond).catch((error: unknown) => {
    console.error(error);
    return new Response(null, { status: 500 });
  });
  outgoing.writeHead(status, [...headers].flat());
  if (body) Readable.fromWeb(body as never).pipe(outgoing);
  else outgoing.end();
}).listen(Number(PORT), HOST, () => console.log(`Listening on http://${HOST}:${PORT}/`));
