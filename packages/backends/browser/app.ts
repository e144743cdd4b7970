import { createClient, type FlagClient } from 'halyard-flags';
import { growthbook, type GrowthBookOptions, growthbookRemote } from 'halyard-flags/growthbook';

/** What a page's address says of its client. */
export interface Setup {
  options: GrowthBookOptions & { apiHost: string; clientKey: string };
  remote?: boolean;
  id?: string;
  /** Has a `headers` function send the global `token`, which starts as this. */
  token?: string;
}

declare global {
  const client: FlagClient;
  /** The client as it was on creation. */
  const atFirst: { status: string; keys: string[] };
}

const { options, remote, id = 'ann', token }: Setup = JSON.parse(new URLSearchParams(location.search).get('setup')!);
const session = Object.assign(window, { token });
if (token) options.headers = async () => ({ 'x-token': session.token });
const created = createClient({
  backend: remote ? growthbookRemote(options) : growthbook(options),
  context: { id },
  stickyBuckets: true,
});
Object.assign(window, { client: created, atFirst: { status: created.status, keys: created.keys() } });
