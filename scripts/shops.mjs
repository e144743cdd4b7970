// Builds and serves the three shops, for `npm start`, their tests and the benchmark.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join, sep } from 'node:path';
import { root, run } from './run.mjs';
import { serveFlags } from './servers.mjs';
import { ensureBuilt, whenChanged } from './setup.mjs';

export const frameworks = ['react', 'angular', 'vue'];
export const flagFile = join(root, 'examples', 'flags.yaml');

const HOST = '127.0.0.1';
const TYPES = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const outputOf = (framework) => join(root, '.cache', 'shops', framework);

/** Makes the production build of each shop, and of the package, unless it is current. */
export function buildShops() {
  ensureBuilt();
  const common = ['examples/shared', 'examples/tsconfig.json', 'examples/angular.json', 'dist', 'package-lock.json'];
  for (const framework of frameworks) {
    const folder = `examples/${framework}`;
    // A build empties its folder first, so one that was cut short leaves no stamp.
    whenChanged(`.cache/shops/${framework}/.built`, [folder, ...common], () => {
      console.log(`Building the shop in ${folder}.`);
      if (framework === 'angular') run('ng', ['build', '--no-progress'], {}, join(root, 'examples'));
      else run('vite', ['build', folder, '--logLevel', 'warn']);
    });
  }
}

/** The files of one build by their paths, with the flag server's address in the page. */
function readBuild(framework, flagServer) {
  const folder = outputOf(framework);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const page = read('index.html').replace(/(?<=name="flag-server" content=")[^"]*/, flagServer);
  const assets = readdirSync(folder, { recursive: true })
    .filter((name) => extname(name) in TYPES)
    .map((name) => [`/${name.replaceAll(sep, '/')}`, { type: TYPES[extname(name)], body: read(name) }]);
  return new Map([['/', { type: 'text/html', body: page }], ...assets]);
}

/** Serves files from memory, on `port` or, if that is taken, on a free one. */
async function serveFiles(files, port) {
  const server = createServer((request, response) => {
    const file = files.get(request.url.split('?')[0]);
    if (file) response.writeHead(200, { 'content-type': `${file.type}; charset=utf-8` }).end(file.body);
    else response.writeHead(404).end('Not found');
  });
  const listen = (candidate) => once(server.listen(candidate, HOST), 'listening');
  await listen(port).catch(() => listen(0));
  return {
    url: `http://${HOST}:${server.address().port}`,
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

/**
 * Serves `file` and the built shops on loopback: the flags on `port` and the shops on the three after it, or on free
 * ports where those are taken or `port` is 0. Gives `urls` by framework, and `flags`, the running `halyard serve`.
 */
export async function startShops({ file = flagFile, port = 0 } = {}) {
  const flags = await serveFlags(file, String(port)).catch(() => serveFlags(file));
  const shops = await Promise.all(
    frameworks.map((name, index) => serveFiles(readBuild(name, flags.url), port && port + index + 1)),
  );
  return {
    flags,
    urls: Object.fromEntries(frameworks.map((name, index) => [name, shops[index].url])),
    stop: () => Promise.all([flags, ...shops].map((server) => server.stop())),
  };
}
