import { createServer } from 'node:http';
import { InvalidArgumentError } from 'commander';
import { envOption } from '../file/environments';
import { readFlagFile } from '../file/flagFile';
import { growthbookRoutes } from '../serve/growthbookRoutes';
import { router } from '../serve/http';
import { listen } from '../serve/listen';
import { servedAs, serveFile, toServe } from '../serve/liveFile';
import { ofrepRoutes } from '../serve/ofrepRoutes';
import { pageRoutes } from '../serve/pageRoutes';
import { defineCommand } from './define';

function parsePort(text: string) {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

/** Node takes an empty host for every interface, which an unset shell variable should not bring about. */
function parseHost(text: string) {
  if (!text.trim()) throw new InvalidArgumentError('Give a name or an address.');
  return text;
}

async function serve(path: string, { host, port, env }: { host: string; port: number; env?: string }) {
  const file = readFlagFile(path);
  const served = toServe(file, env);
  const server = createServer();
  const { url, exposed } = await listen(server, host, port);
  const live = serveFile(file, env);
  server.on('request', router([...growthbookRoutes(live), ...ofrepRoutes(live), ...pageRoutes(live, exposed)]));
  // In a container this is process 1, on which signals have no default effect.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit());

  const page = exposed ? 'Other machines can reach it, so its page is read-only.' : 'Open it to switch flags.';
  console.log(
    `Serving ${path}${servedAs(served)} at ${url}\n${page} In your app, pass it as apiHost to growthbook(), with any clientKey.`,
  );
}

export const serveCommand = () =>
  defineCommand('serve', {
    summary: 'serve a flag file for development and CI, and push every save to open apps',
    examples: ['flags.yaml --port 4800'],
    exits: ['the server was stopped', 'the flags are unreadable'],
  })
    .argument('<file>', 'the flag file')
    .addOption(envOption('the first'))
    .option('-p, --port <port>', 'the port; 0 picks a free one', parsePort, 4800)
    .option('--host <host>', 'the address to listen on; any but loopback turns editing off', parseHost, '127.0.0.1')
    .action(serve);
