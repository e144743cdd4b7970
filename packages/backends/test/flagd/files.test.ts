import { createClient, type FlagClient } from 'halyard-flags';
import { flagd } from 'halyard-flags/flagd';
import { type Answer, type FaultyServer, faultyServer } from '../../../../test-support/faultyServer';
import { until } from '../../../../test-support/until';
import { mapStorage } from '../contract/harness';
import { constant, targeted } from './definitions';

const YAML = `
flags:
  banner: &switch
    state: ENABLED
    variants: { on: true, off: false }
    defaultVariant: on
  sale:
    <<: *switch
    defaultVariant: off
`;

let answer: Answer;
let server: FaultyServer;
const clients: FlagClient[] = [];
beforeEach(async () => (server = await faultyServer(() => answer)));
afterEach(() => {
  jest.restoreAllMocks();
  return Promise.all([...clients.splice(0).map((client) => client.close()), server.close()]);
});

async function load(path: string, options = {}) {
  const logger = { debug() {}, error() {} };
  const client = createClient({ backend: flagd({ url: server.url + path }), timeout: 15_000, logger, ...options });
  clients.push(client);
  await until(() => client.status !== 'initializing' || !!client.error);
  return client;
}

test.each([
  ['/flags.yaml', 'application/octet-stream'],
  ['/flags.YML?X-Amz-Signature=a.json', 'application/json'],
  ['/flags', 'application/x-yaml; charset=utf-8'],
])('reads YAML from %s served as %s', async (path, type) => {
  answer = { body: YAML, headers: { 'content-type': type } };
  const client = await load(path);
  expect([client.getValue('banner', false), client.getValue('sale', true)]).toEqual([true, false]);
});

test.each([
  ['/flags.json', 'application/yaml'],
  ['/flags?name=a.yaml', 'text/plain'],
])('takes %s served as %s for JSON', async (path, type) => {
  answer = { body: YAML, headers: { 'content-type': type } };
  expect((await load(path)).error?.message).toContain('JSON');
});

// The right column is what the daemon's YAML library gives.
test.each([
  ['10_000', 10_000],
  ['[010, 0o17, -0x1F, 0b11, 08, 1_0.5, .5, 1e3]', [8, 15, -31, 3, 8, 10.5, 0.5, 1000]],
  ['[on, yes, 1:30, 1.2.3, _1, "1", 0xFFFFFFFFFFFFFFFFF]', 'on yes 1:30 1.2.3 _1 1 0xFFFFFFFFFFFFFFFFF'.split(' ')],
  ['[True, FALSE, ~, Null]', [true, false, null, null]],
  ['[2024-1-2, 2024-02-30]', ['2024-01-02T00:00:00Z', '2024-02-30']],
  ['[2024-01-01t1:2:3.500+02:00, 2024-01-01 10:00:00]', ['2024-01-01T01:02:03.5+02:00', '2024-01-01T10:00:00Z']],
  ['[!!str 1, !!int "1", !!binary aGk=, !own 1]', ['1', 1, 'hi', '1']],
  ['{ 1_0: a, True: b }', { 10: 'a', true: 'b' }],
  ['{\n"a": [\n\t1, "]" # }\n]\n}', { a: [1, ']'] }],
  ['"one\ntwo"#note', 'one two'],
  ['1\n---\nflags: [', 1],
])('reads the YAML %j as the daemon does', async (text, value) => {
  answer = { body: `%YAML 1.1\n---\nflags:\n  a:\n    defaultVariant: v\n    variants:\n      v: ${text}\n` };
  expect((await load('/flags.yaml')).getFeature('a').value).toEqual(value);
});

test('takes an empty `flags:` for no flags, and an empty file for a mistake', async () => {
  answer = { body: YAML };
  const client = await load('/flags.yaml');
  answer = { body: '' };
  await client.refresh();
  expect([client.status, client.keys()]).toEqual(['stale', ['banner', 'sale']]);
  answer = { body: 'flags:\n' };
  await client.refresh();
  expect([client.status, client.keys()]).toEqual(['ready', []]);
});

test('names the place of a YAML mistake', async () => {
  answer = { body: 'flags:\n  a: 1\n  a: 2' };
  expect((await load('/flags.yaml')).error?.message).toMatch(/unique at line 3/);
});

test('lets hundreds of flags share an anchor, but refuses aliases that multiply', async () => {
  answer = { body: YAML + Array.from({ length: 300 }, (_, index) => `  f${index}: *switch\n`).join('') };
  const client = await load('/flags.yaml');
  expect(client.isOn('f299')).toBe(true);

  const levels = Array.from({ length: 9 }, (_, level) => `l${level + 1}: &l${level + 1} [${`*l${level},`.repeat(9)}]`);
  answer = { body: ['l0: &l0 [1]', ...levels, 'flags: {}'].join('\n') };
  await client.refresh();
  expect([client.error?.message, client.isOn('f299')]).toEqual([expect.stringContaining('alias'), true]);
});

test('serves cached YAML while the server is down', async () => {
  const storage = mapStorage();
  answer = { body: YAML, headers: { 'content-type': 'text/yaml' } };
  await load('/flags', { storage });
  answer = { status: 503 };
  const client = await load('/flags', { storage });
  await until(() => expect([client.status, client.isOn('banner')]).toEqual(['stale', true]));
});

test('reports the flags that an update changed, through a shared evaluator too', async () => {
  const file = (value: number, shared: boolean) => ({
    flags: { same: constant({ a: 1 }), value: constant(value), ref: targeted({ $ref: 'shared' }) },
    $evaluators: { shared: { '!!': shared } },
  });
  answer = { body: file(1, true) };
  const client = await load('/flags.json');
  const changes: string[][] = [];
  client.on('change', (keys) => changes.push(keys));
  for (const body of [file(2, true), file(2, false)]) {
    answer = { body };
    await client.refresh();
  }
  expect(changes).toEqual([['value'], ['ref']]);
});

test('follows the clock at each poll, though the file is the same', async () => {
  const launch = Math.floor(Date.now() / 1000) + 3600;
  answer = { body: { flags: { launched: targeted({ '>=': [{ var: '$flagd.timestamp' }, launch] }) } } };
  const client = await load('/flags.json', { context: { $flagd: { timestamp: launch } } });
  expect(client.getValue('launched', '')).toBe('false');
  jest.spyOn(Date, 'now').mockReturnValue(launch * 1000);
  await client.refresh();
  expect(client.getValue('launched', '')).toBe('true');
});

test('polls every 5 s by default', async () => {
  const timers = jest.spyOn(globalThis, 'setTimeout');
  answer = { body: { flags: {} } };
  await load('/flags.json');
  await until(() => expect(timers).toHaveBeenCalledWith(expect.any(Function), 5000));
});

test('needs a url', () => expect(() => flagd({} as never)).toThrow('flagd() needs the option url'));
