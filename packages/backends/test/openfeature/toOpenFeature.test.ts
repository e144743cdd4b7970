import { OpenFeature, ProviderEvents } from '@openfeature/web-sdk';
import { localFlags } from 'halyard-flags';
import { toOpenFeature } from 'halyard-flags/openfeature';
import { until } from '../../../../test-support/until';
import { experimentFlag, manualBackend, observed } from '../../../core/test/helpers';

const sdk = OpenFeature.getClient();
const down = new Error('The backend is down.');
let events: string[];

beforeEach(() => {
  events = [];
  OpenFeature.setLogger({ debug() {}, info() {}, warn() {}, error() {} });
});
afterEach(async () => {
  OpenFeature.clearHandlers();
  await OpenFeature.clearProviders();
  await OpenFeature.clearContexts();
});

function provide(backend, context?, options = {}) {
  const records = observed({ backend, ...options });
  const initialized = OpenFeature.setProviderAndWait(toOpenFeature(records.client), context);
  for (const event of Object.values(ProviderEvents)) {
    OpenFeature.addHandler(event, (details) => {
      if (details?.providerName === 'halyard') events.push([event.slice(9), ...(details.flagsChanged ?? [])].join(' '));
    });
  }
  return { ...records, initialized };
}

const forUser = (id: string) => ({ defaultValue: false, rules: [{ condition: { id }, force: true }] });

test('gives values of each type, with details and errors', async () => {
  await provide(localFlags({ on: forUser('u1'), text: 'dark', count: 0, json: { a: 1 }, bad: { rules: 7 } }))
    .initialized;
  expect(sdk.getBooleanDetails('on', false)).toMatchObject({ value: true, reason: 'TARGETING_MATCH' });
  expect([sdk.getStringValue('text', ''), sdk.getNumberValue('count', 1), sdk.getObjectValue('json', {})]).toEqual([
    'dark',
    0,
    { a: 1 },
  ]);
  expect(['unknown', 'text', 'bad'].map((key) => sdk.getNumberDetails(key, 7))).toMatchObject(
    ['FLAG_NOT_FOUND', 'TYPE_MISMATCH', 'PARSE_ERROR'].map((errorCode) => ({ value: 7, reason: 'ERROR', errorCode })),
  );
});

test('buckets by the targeting key, fires one exposure, and passes on track', async () => {
  const { client, exposures, initialized } = provide(localFlags({ cta: experimentFlag(1) }), { targetingKey: 'ann' });
  const tracked = jest.fn();
  client.on('track', tracked);
  await initialized;
  expect(exposures).toEqual([]);
  sdk.getStringValue('cta', '');
  expect(sdk.getStringDetails('cta', '')).toMatchObject({ value: 'b', variant: '1', reason: 'SPLIT' });
  sdk.track('bought', { value: 9 });
  expect(exposures).toEqual(['exp:ann:1']);
  expect(tracked.mock.calls).toMatchObject([[{ name: 'bought', details: { value: 9 }, context: { id: 'ann' } }]]);
});

test('changes user at once where rules are in the page, and names changed flags', async () => {
  const backend = localFlags({ on: forUser('bob'), same: 1 });
  await provide(backend).initialized;
  void OpenFeature.setContext({ targetingKey: 'bob' });
  expect(sdk.getBooleanValue('on', false)).toBe(true);
  backend.update({ on: false, same: 1 });
  expect(events).toEqual(['READY', 'CONTEXT_CHANGED', 'CONFIGURATION_CHANGED on']);
});

test('starts the client, and reconciles with a remote backend', async () => {
  const backend = manualBackend({ remote: true });
  const { initialized } = provide(backend, { targetingKey: 'ann' }, { autoStart: false });
  expect([sdk.providerStatus, backend.calls]).toEqual(['NOT_READY', ['start']]);
  backend.answer({ user: 'ann' });
  await initialized;
  const changed = OpenFeature.setContext({ targetingKey: 'bob' });
  expect([sdk.providerStatus, sdk.getStringValue('user', '')]).toEqual(['RECONCILING', '']);
  backend.answer({ user: 'bob' });
  await changed;
  expect([sdk.getStringValue('user', ''), events]).toEqual(['bob', ['READY', 'RECONCILING', 'CONTEXT_CHANGED']]);
});

test('reports a failed start, an outage and each recovery', async () => {
  const backend = manualBackend();
  const { initialized } = provide(backend);
  backend.host.fail(down, true);
  await expect(initialized).rejects.toBe(down);
  const statuses = [sdk.providerStatus];
  for (const step of [() => backend.answer({}), () => backend.host.fail(down), () => backend.answer({})]) {
    step();
    statuses.push(sdk.providerStatus);
  }
  expect(statuses).toEqual(['ERROR', 'READY', 'STALE', 'READY']);
});

test("has readers drop the last user's values when a change fails", async () => {
  const backend = manualBackend({ remote: true });
  const { initialized } = provide(backend);
  backend.answer({ user: 'ann' });
  await initialized;
  const changed = OpenFeature.setContext({ targetingKey: 'bob' });
  backend.host.fail(down, true);
  await changed;
  expect([sdk.providerStatus, sdk.getStringValue('user', 'nobody')]).toEqual(['ERROR', 'nobody']);
  expect(events).toContain('CONFIGURATION_CHANGED');
});

test('is stale after a start from cached flags', async () => {
  const backend = manualBackend();
  const { initialized } = provide(backend);
  backend.answer({ on: true }, { cached: true });
  await initialized;
  await until(() => sdk.providerStatus === 'STALE');
  backend.answer({ on: true });
  expect(events).toEqual(['READY', 'STALE', 'READY']);
});

test('leaves the client running, and itself silent, after a shutdown', async () => {
  const backend = localFlags({ on: false });
  const { client } = observed({ backend });
  const provider = toOpenFeature(client);
  await OpenFeature.setProviderAndWait(provider);
  await OpenFeature.close();
  const changed = jest.fn();
  provider.events.addHandler(ProviderEvents.ConfigurationChanged, changed);
  backend.update({ on: true });
  expect([client.isOn('on'), changed.mock.calls]).toEqual([true, []]);
});

test('needs a client', () => expect(() => toOpenFeature({} as never)).toThrow('needs a client'));
