import { createClient } from 'halyard-flags';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import { ofrep } from 'halyard-flags/ofrep';
import { until } from '../../../test-support/until';
import { workbench } from './halyard';

const { project, close } = workbench();
const app = project();
let url;

const flags = (title) => `
title: ${title}
pro: { defaultValue: false, owner: Secret, rules: [{ condition: { plan: secret-plan }, force: true }] }
layout: { defaultValue: a, rules: [{ variations: [a, b], weights: [0, 1] }] }
`;

beforeAll(async () => {
  app.write('flags.yaml', flags('first'));
  ({ url } = await app.serve('flags.yaml'));
});
afterAll(close);

async function post(path, body, headers = {}) {
  const response = await fetch(url + path, { method: 'POST', body: JSON.stringify(body), headers });
  return { status: response.status, etag: response.headers.get('etag'), text: await response.text() };
}

test.each([
  ['growthbook', () => growthbook({ apiHost: url, clientKey: 'local' }), ['b']],
  ['growthbookRemote', () => growthbookRemote({ apiHost: url, clientKey: 'remote' }), ['b']],
  ['ofrep', () => ofrep({ url }), []],
])('%s reads the flags and hears of a save', async (name, backend, exposed) => {
  const client = createClient({ backend: backend(), context: { id: 'u1', plan: 'secret-plan' } });
  const exposures = [];
  client.on('exposure', ({ result }) => exposures.push(result.value));
  try {
    await until(() => client.status === 'ready');
    expect([client.isOn('pro'), client.getValue('layout', '')]).toEqual([true, 'b']);
    app.replace('flags.yaml', flags(name));
    await until(() => client.getValue('title', '') === name);
    expect(exposures).toEqual(exposed);
  } finally {
    await client.close();
  }
});

test('remote evaluation takes forced values, sends no rules and refuses a wrong shape', async () => {
  const forced = { forcedVariations: { layout: 0 }, forcedFeatures: [['title', 'mine']] };
  const { text } = await post('/api/eval/remote', { attributes: { id: 'u1' }, ...forced });
  expect(JSON.parse(text).features).toEqual({
    title: { defaultValue: 'mine' },
    pro: { defaultValue: false },
    layout: { defaultValue: 'a' },
  });
  expect((await post('/api/eval/remote', { attributes: [] })).status).toBe(400);
  expect((await post('/api/eval/remote', { attributes: { id: 'x'.repeat(3e6) } })).status).toBe(413);
});

test('OFREP answers for one flag, with its errors, and revalidates by context', async () => {
  const path = '/ofrep/v1/evaluate/flags';
  const context = { targetingKey: 'u1' };
  const single = async (key, body) => {
    const { status, text } = await post(`${path}/${key}`, body);
    return { status, ...JSON.parse(text) };
  };
  expect(await single('layout', { context })).toMatchObject({
    status: 200,
    key: 'layout',
    value: 'b',
    reason: 'SPLIT',
  });
  expect(await single('a%20b', { context })).toMatchObject({ status: 404, key: 'a b', errorCode: 'FLAG_NOT_FOUND' });
  expect(await single('pro', { context: 1 })).toMatchObject({ status: 400, errorCode: 'INVALID_CONTEXT' });

  const headers = { 'if-none-match': (await post(path, { context })).etag };
  expect((await post(path, { context }, headers)).status).toBe(304);
  expect((await post(path, { context: { ...context, plan: 'secret-plan' } }, headers)).status).toBe(200);
});
