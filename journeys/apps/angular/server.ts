import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import {
  AngularNodeAppEngine,
  createNodeRequestHandler,
  isMainModule,
  writeResponseToNodeResponse,
} from '@angular/ssr/node';

const engine = new AngularNodeAppEngine({
  allowedHosts: ['127.0.0.1', 'shop.test', '*.shop.localhost'],
  trustProxyHeaders: ['x-forwarded-host', 'x-forwarded-proto'],
});

function script(path: string) {
  const text = readFileSync(new URL(`../browser${path}`, import.meta.url), 'utf8');
  return new Response(text, { headers: { 'content-type': 'text/javascript' } });
}

export const reqHandler = createNodeRequestHandler(async (incoming, outgoing) => {
  try {
    const response = /^\/[\w-]+\.js$/.test(incoming.url!) ? script(incoming.url!) : await engine.handle(incoming);
    await writeResponseToNodeResponse(response ?? new Response(null, { status: 404 }), outgoing);
  } catch (error) {
    console.error(error);
    outgoing.writeHead(500).end();
  }
});

if (isMainModule(import.meta.url)) {
  const { HOST, PORT } = process.env;
  createServer(reqHandler).listen(Number(PORT), HOST, () => console.log(`Listening on http://${HOST}:${PORT}/`));
}
