import { GrowthBook } from '@growthbook/growthbook';
import { evaluateFeatures } from '@growthbook/proxy-eval';
import { createClient } from 'halyard-flags';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { faults, type FaultyServer } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { featuresEvent, OFFERS_STREAM } from '../growthbook/adapters';

export const FAILURES = {
  'a 503': faults.reply({ status: 503 }),
  'an HTML page': faults.reply({ headers: { 'content-type': 'text/html' }, body: '<h1>Sign in</h1>' }),
  'an error with status 200': faults.reply({ body: { error: 'no' } }),
  'a cut reply': faults.cut,
  'a reset': faults.reset,
};

const exposureId = (experiment, result) => `${experiment.key} ${result.hashValue} ${result.variationId}`;

/** What GrowthBook's SDK, started anew, makes of one read. */
function freshRead({ payload, context } = { payload: { features: {} }, context: {} }, key) {
  const exposures = [];
  const sdk = new GrowthBook({
    attributes: context,
    features: payload.features,
    trackingCallback: (experiment, result) => void exposures.push(exposureId(experiment, result)),
  });
  const { value } = sdk.evalFeature(key);
  sdk.destroy();
  return { value, exposures };
}

/**
 * A client on `server`, beside a model of what it must serve. The server holds every request. Each of the test's
 * requests carries a ticket, so the client's own retries and catch-ups are never answered and change nothing.
 */
export async function createWorld(server: FaultyServer, remote: boolean, features, firstContext) {
  let edition = 0;
  const numbered = (flags) => ({ features: { ...flags, edition: { defaultValue: ++edition } } });
  let payload = numbered(features);
  let context = firstContext;
  /** What reads must be answered from. */
  let served;
  let reconciling = false;
  const expected = new Set();

  const held = new Map();
  let ticket = 0;
  let pending;
  const promises = [];
  const clientKey = `key-${server.requests.length}`;
  server.fault = (response) => {
    const { url, headers, body } = server.requests.at(-1)!;
    const id = Number(headers['x-ticket']);
    if (url.endsWith(clientKey) && !held.has(id)) held.set(id, { response, body, payload });
  };

  const client = createClient({
    backend: (remote ? growthbookRemote : growthbook)({
      apiHost: server.url,
      clientKey,
      streaming: !remote,
      // As one of the `headers`, a new ticket would count as new credentials.
      fetch: (url, init) => fetch(url, { ...init, headers: { ...init.headers, 'x-ticket': String(ticket) } }),
    }),
    context,
    autoStart: false,
    timeout: 60_000,
    logger: { debug() {}, error() {} },
  });
  const fired = [];
  client.on('exposure', ({ experiment, result }) => fired.push(exposureId(experiment, result)));
  // A subscriber makes the client evaluate ahead of reads, which must fire nothing.
  client.on('change', () => {});

  async function ask(action) {
    ticket++;
    const settled = action();
    promises.push(settled);
    await until(() => held.has(ticket));
    pending = { ...held.get(ticket), settled };
  }

  const world = {
    /** The flags change, and no stream says so. */
    edit: (flags) => void (payload = numbered(flags)),

    async push(flags) {
      world.edit(flags);
      if (remote) return;
      server.write(featuresEvent(payload));
      served = { payload, context };
      await until(() => client.peek('edition').value === edition);
    },

    fetch: () => ask(() => client.refresh()),

    async answer() {
      if (!pending) return;
      const { response, body, payload: asked, settled } = pending;
      pending = undefined;
      const reply = remote
        ? await evaluateFeatures({ payload: asked, attributes: JSON.parse(body).attributes })
        : asked;
      faults.reply({ headers: OFFERS_STREAM, body: reply })(response, {});
      await settled;
      const editionOf = ({ features }) => features.edition.defaultValue;
      if (!served || editionOf(asked) >= editionOf(served.payload)) served = { payload: asked, context };
      reconciling = false;
    },

    /** Answers the requests that later ones have replaced. */
    answerLate() {
      const body = { features: { edition: { defaultValue: -1 } } };
      for (const [id, { response }] of held) {
        if (id !== ticket && !response.headersSent) faults.reply({ body })(response, {});
      }
    },

    async fail(name) {
      if (!pending) return;
      // A refresh ends with the failure, where a context change waits on for its timeout.
      await world.fetch();
      const { response, payload: body, settled } = pending;
      pending = undefined;
      FAILURES[name](response, { body });
      await settled;
    },

    async setContext(next) {
      const differs = JSON.stringify(next) !== JSON.stringify(context);
      // Another user's values go at once.
      if (remote && next.id !== context.id) served = undefined;
      context = next;
      if (remote && differs) {
        reconciling = true;
        return ask(() => client.setContext(next));
      }
      promises.push(client.setContext(next));
      if (!remote) served = { ...served, context };
    },

    read(key) {
      const { value, exposures } = freshRead(served, key);
      expect(client.getFeature(key).value).toEqual(value);
      if (!reconciling) for (const exposure of exposures) expected.add(exposure);
    },

    check(keys) {
      for (const key of ['edition', ...keys]) expect(client.peek(key).value).toEqual(freshRead(served, key).value);
      expect(client.context).toEqual(context);
      expect(reconciling ? ['reconciling'] : ['ready', 'stale']).toContain(client.status);
      expect(fired).toEqual([...expected]);
    },

    /** Closes the client, after which every promise that it gave has settled. Returns the number of exposures. */
    async close() {
      await client.close();
      await Promise.all(promises);
      await until(() => server.streams.size === 0);
      return fired.length;
    },
  };

  await ask(() => (client.start(), client.ready()));
  await world.answer();
  if (!remote) await until(() => server.streams.size === 1);
  return world;
}
