import { createServer } from 'node:http';
import { Command, InvalidArgumentError } from 'commander';
import { readFlagFile, type FlagFile } from '../file/flagFile';
import { BrokenFlags } from '../problem';
import { editionOf } from '../serve/edition';
import { followFile } from '../serve/follow';
import { growthbookRoutes } from '../serve/growthbookRoutes';
import { router } from '../serve/http';
import { listen } from '../serve/listen';
import { createStreams } from '../serve/streams';
import { count } from '../text';

function parsePort(text: string) {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

function vet(file: FlagFile) {
  if (file.problems.length) throw new BrokenFlags(file.problems);
}

async function serve(path: string, { host, port }: { host: string; port: number }) {
  const first = readFlagFile(path);
  vet(first);
  let edition = editionOf(first);
  const streams = createStreams();
  const { url } = await listen(createServer(router(growthbookRoutes(() => edition, streams))), host, port);
  followFile(first, {
    vet,
    saved(file) {
      const previous = edition;
      edition = editionOf(file, previous);
      if (edition !== previous) streams.broadcast();
      console.log(`Reloaded ${path}: ${count(Object.keys(file.payload.features).length, 'flag')}.`);
    },
    broken: ({ message }) => console.error(`${message}\nStill serving the last good flags.`),
  });
  console.log(`Serving ${path} at ${url}`);
}

export const serveCommand = () =>
  new Command('serve')
    .description('serve a flag file for development and CI, and push every save to open pages')
    .argument('<file>', 'the flag file')
    .option('-p, --port <port>', 'the port; 0 picks a free one', parsePort, 4800)
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .action(serve);
