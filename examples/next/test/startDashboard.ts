import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { buildDashboard, flagFile as original, serveDashboard } from '../../../scripts/dashboard.mjs';
import { serveFlags } from '../../../scripts/servers.mjs';
import { listen } from '../../../test-support/listen';

export const flagFile = parse(readFileSync(original, 'utf8'));

/** Builds the dashboard while its flag server hangs, then serves the build and a copy of the flag file. */
export async function startDashboard() {
  const hanging = await listen(() => {});
  await buildDashboard(hanging.url).finally(hanging.close);

  const folder = mkdtempSync(join(tmpdir(), 'halyard-next-'));
  const file = join(folder, 'flags.yaml');
  const saveFlags = (changes = {}) => writeFileSync(file, stringify({ ...flagFile, ...changes }));
  saveFlags();
  const [flags, site] = await Promise.all([serveFlags(file, new URL(hanging.url).port), serveDashboard()]);

  return {
    url: site.url,
    flagsUrl: flags.url,
    serverErrors: site.errors,
    saveFlags,
    async stop() {
      await Promise.all([site.stop(), flags.stop()]);
      rmSync(folder, { recursive: true });
    },
  };
}
