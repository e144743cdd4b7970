import { relative } from 'node:path';
import { exitOnSignals } from './servers.mjs';
import { ensureInstalled } from './setup.mjs';
import { buildShops, flagFile, startShops } from './shops.mjs';

const port = Number(process.env.SHOP_PORT || 4800);
if (!Number.isInteger(port) || port < 0 || port > 65532) {
  console.error('SHOP_PORT must be a number from 0 to 65532: the flags take that port, and the shops the next three.');
  process.exit(1);
}

ensureInstalled();
buildShops();
exitOnSignals();

const file = relative(process.cwd(), flagFile);

try {
  const { urls, flags } = await startShops({ file, port });
  console.log(`
  React shop     ${urls.react}
  Angular shop   ${urls.angular}
  Vue shop       ${urls.vue}
  Flag page      ${flags.url}

Save a change to ${file}, and every open shop follows. Ctrl-C ends it all.
`);
  process.stderr.write(flags.errors());
  flags.child.stdout.pipe(process.stdout);
  flags.child.stderr.pipe(process.stderr);
  await flags.ended;
  console.error('`halyard serve` has ended, and so do the shops.');
} catch ({ message }) {
  console.error(message);
}
process.exit(1);
