// A server's whole request at 500 flags, from the user to the text for the page, beside GrowthBook's SDK.
import { ExpressCookieStickyBucketService, GrowthBookClient } from '@growthbook/growthbook';
import { cookieStore, createClient, localFlags, serializeSnapshot } from 'halyard-flags';
import { race } from './race.mjs';
import { printRace } from './report.mjs';
import { payloadOf, times, usersOf } from './workload.mjs';

const PER_ROUND = 100;
const text = JSON.stringify(payloadOf(500));
const keys = Object.keys(JSON.parse(text).features);

/** Each user comes back with the assignments of the first 20 experiments in a cookie. */
const visitors = usersOf(3000).map((user) => {
  const experiments = keys.flatMap((_, index) => ([17, 18].includes(index % 20) ? [`test-${index}__0`] : []));
  const assignments = Object.fromEntries(experiments.slice(0, 20).map((key) => [key, '1']));
  const document = JSON.stringify({ attributeName: 'id', attributeValue: user.id, assignments });
  return { user, cookie: `theme=dark; gbStickyBuckets__id||${user.id}=${encodeURIComponent(document)}` };
});

function halyard(sticky) {
  const client = createClient({ backend: localFlags(JSON.parse(text)), stickyBuckets: sticky && cookieStore() });
  return async ({ user, cookie }) => {
    const reader = client.forContext(user, { cookies: cookie });
    await reader.ready();
    return serializeSnapshot(reader.dehydrate());
  };
}

const parseCookies = (header) =>
  Object.fromEntries(
    header.split('; ').map((pair) => {
      const [name, value] = pair.split('=');
      return [name, decodeURIComponent(value)];
    }),
  );

/** GrowthBook has no snapshot. This makes what its remote evaluation sends: each value, and what the browser tracks. */
function growthBook(sticky) {
  const client = new GrowthBookClient().initSync({ payload: JSON.parse(text) });
  return async ({ user, cookie }) => {
    let context = { attributes: user };
    if (sticky) {
      // As in our snapshot, assignments are the browser's to store.
      const service = new ExpressCookieStickyBucketService({
        req: { cookies: parseCookies(cookie) },
        res: { cookie() {} },
      });
      context = { ...(await client.applyStickyBuckets(context, service)), saveStickyBucketAssignmentDoc() {} };
    }
    const flags = {};
    for (const key of keys) {
      const { value, source, ruleId, experiment, experimentResult: result } = client.evalFeature(key, context);
      const variations = experiment?.variations.map((one, index) => (index === result.variationId ? one : null));
      flags[key] = {
        value,
        source,
        ruleId,
        tracks: experiment && [{ experiment: { key: experiment.key, variations }, result }],
      };
    }
    return JSON.stringify({ flags }).replace(
      /[<>&\u2028\u2029]/g,
      (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  };
}

const valuesIn = (page) => Object.values(JSON.parse(page).flags).map(({ value }) => value ?? null);

const contender = (serve) => async (round) => {
  const chosen = times(PER_ROUND, (index) => visitors[(round * PER_ROUND + index) % visitors.length]);
  const start = performance.now();
  let page;
  for (const visitor of chosen) page = await serve(visitor);
  return { time: performance.now() - start, answer: valuesIn(page) };
};

for (const sticky of [false, true]) {
  const results = await race({ Halyard: contender(halyard(sticky)), GrowthBookClient: contender(growthBook(sticky)) });
  printRace(
    `A whole request at 500 flags, ${sticky ? 'with' : 'without'} sticky cookies`,
    results,
    'µs',
    1000 / PER_ROUND,
  );
}
