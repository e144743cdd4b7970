import { anonymousId, cookieStore, createClient, serializeSnapshot } from 'halyard-flags';
import { flagd } from 'halyard-flags/flagd';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { novi } from 'halyard-flags/novi';
import { ofrep } from 'halyard-flags/ofrep';
import { unleash } from 'halyard-flags/unleash';

const backends = {
  growthbook: (apiHost) => growthbook({ apiHost, clientKey: 'key' }),
  growthbookRemote: (apiHost) => growthbookRemote({ apiHost, clientKey: 'key' }),
  ofrep: (url) => ofrep({ url }),
  flagd: (url) => flagd({ url: `${url}/flags.yaml` }),
  unleash: (url) => unleash({ url, clientKey: 'key', appName: 'edge' }),
  novi: (url) => novi({ url }),
};

/** One request, as an edge function would handle it. */
export async function handle(name: string, url: string) {
  const cookies = cookieStore();
  const client = createClient({ backend: backends[name](url), stickyBuckets: cookies });
  const request = { cookies: '', setCookie() {} };
  const reader = client.forContext({ id: anonymousId({ storage: cookies.forRequest(request) }) }, request);
  const status = await reader.ready();
  const answer = { status, on: reader.isOn('banner'), snapshot: serializeSnapshot(reader.dehydrate()) };
  await client.close();
  return answer;
}
