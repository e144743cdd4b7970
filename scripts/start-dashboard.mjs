import { relative } from 'node:path';
import { buildDashboard, flagFile, serveDashboard } from './dashboard.mjs';
import { exitOnSignals, serveFlags } from './servers.mjs';
import { ensureBuilt, ensureInstalled } from './setup.mjs';

ensureInstalled();
ensureBuilt();
exitOnSignals();

const file = relative(process.cwd(), flagFile);

try {
  const flags = await serveFlags(file);
  console.log('Building the dashboard.');
  await buildDashboard(flags.url);
  const site = await serveDashboard();
  for (const { child } of [flags, site]) child.stderr.pipe(process.stderr);
  console.log(
    `\n  Dashboard   ${site.url}\n\nSave a change to ${file}, and the open page follows. Ctrl-C ends it all.`,
  );
  await Promise.race([flags.ended, site.ended]);
} catch ({ message }) {
  console.error(message);
}
process.exit(1);
