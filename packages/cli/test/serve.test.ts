import { appendFileSync, rmSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { connect } from 'node:net';
import { listen } from '../../../test-support/listen';
import { until } from '../../../test-support/until';
import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const features = async (url) => (await (await fetch(`${url}/api/features/any`)).json()).features;

/** An open stream, and the flags of each `features` event on it. */
function subscribe(url, headers = {}) {
  return new Promise((resolve, reject) => {
    get(`${url}/sub/any`, { headers, agent: false }, (response) => {
      let text = '';
      response.on('data', (chunk) => (text += chunk)).on('error', () => {});
      resolve({
        response,
        pushed: () => Array.from(text.matchAll(/^data: (.+)\n\n/gm), ([, data]) => JSON.parse(data).features),
      });
    }).on('error', reject);
  });
}

test('serves the flags to any origin and key, without the notes', async () => {
  const app = project({ 'flags.yaml': 'a: { defaultValue: 1, owner: payments, description: Secret }\nb: NO\n' });
  const { url } = await app.serve('flags.yaml');
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:[1-9]\d+$/);
  const response = await fetch(`${url}/api/features/sdk-123`);
  expect((await response.json()).features).toEqual({ a: { defaultValue: 1 }, b: { defaultValue: 'NO' } });
  expect(response.headers.get('access-control-allow-origin')).toBe('*');
  expect(response.headers.get('x-sse-support')).toBe('enabled');

  const again = await fetch(`${url}/api/features/x`, { headers: { 'if-none-match': response.headers.get('etag') } });
  expect(again.status).toBe(304);
  const preflight = await fetch(`${url}/sub/x`, {
    method: 'OPTIONS',
    headers: { 'access-control-request-headers': 'authorization' },
  });
  expect([preflight.status, preflight.headers.get('access-control-allow-headers')]).toEqual([204, 'authorization']);
  expect((await fetch(`${url}/elsewhere`)).status).toBe(404);
});

test('follows saves in place, atomic saves, and a file that is deleted and comes back', async () => {
  const app = project({ 'flags.yaml': 'a: 0\n' });
  const { url, output } = await app.serve('flags.yaml');
  const stream = await subscribe(url);
  for (const [index, save] of [app.write, app.replace, app.replace, app.write].entries()) {
    save('flags.yaml', `a: ${index + 1}\n`);
    await until(() => stream.pushed().length === index + 1);
  }
  rmSync(app.path('flags.yaml'));
  await until(() => output.stderr.includes('no such file'));
  app.write('flags.yaml', 'a: 5\n');
  await until(() => expect(stream.pushed().map(({ a }) => a.defaultValue)).toEqual([1, 2, 3, 4, 5]));
});

test('a save that adds a flag, or an atomic one that removes a flag, does not wait to settle', async () => {
  const app = project({
    'flags.yaml': 'a: 1\n',
    'noWaiting.cjs': `const real = setTimeout;
      globalThis.setTimeout = (callback, ms, ...rest) => real(callback, ms > 20 ? 1e9 : ms, ...rest);`,
  });
  app.env.NODE_OPTIONS = '--require ./noWaiting.cjs';
  const stream = await subscribe((await app.serve('flags.yaml')).url);
  app.write('flags.yaml', 'a: 1\nb: 1\n');
  await until(() => stream.pushed().length === 1);
  app.replace('flags.yaml', 'b: 1');
  await until(() => expect(stream.pushed().map(Object.keys)).toEqual([['a', 'b'], ['b']]));
});

test('follows the target of a symbolic link', async () => {
  const app = project({ 'config/real.json': { a: 1 } });
  symlinkSync(app.path('config/real.json'), app.path('flags.json'));
  const { url } = await app.serve('flags.json');
  app.replace('config/real.json', { a: 2 });
  await until(async () => expect(await features(url)).toEqual({ a: { defaultValue: 2 } }));
});

test('prints the error of a broken save, and serves the last good flags until it is mended', async () => {
  const app = project({ 'flags.yaml': 'a: 1\n' });
  const { url, output } = await app.serve('flags.yaml');
  app.replace('flags.yaml', 'a: 2\nb: [\n');
  await until(() => expect(output.stderr).toMatch(/^flags\.yaml:3:1: error: .*\nStill serving/));
  expect(await features(url)).toEqual({ a: { defaultValue: 1 } });
  app.replace('flags.yaml', 'a: 3\n');
  await until(async () => expect(await features(url)).toEqual({ a: { defaultValue: 3 } }));
});

test('never serves the parts of a save, although each is valid YAML', async () => {
  const parts = (value) => [
    '',
    `a: ${value}\n`,
    'b:\n  rules:\n    - force: true\n',
    '      condition: { id: x }\n',
    'c: lo',
    'ng\n',
  ];
  const app = project({ 'flags.yaml': parts(1).join('') });
  const { url, output } = await app.serve('flags.yaml');
  const stream = await subscribe(url);
  app.write('flags.yaml', '');
  for (const part of parts(2)) {
    appendFileSync(app.path('flags.yaml'), part);
    await features(url);
  }
  await until(() => stream.pushed().length > 0);
  expect(stream.pushed()).toEqual([
    { a: { defaultValue: 2 }, b: { rules: [{ force: true, condition: { id: 'x' } }] }, c: { defaultValue: 'long' } },
  ]);
  expect(output.stderr).toBe('');

  app.write('flags.yaml', 'a: 2\n');
  await until(() => expect(stream.pushed().at(-1)).toEqual({ a: { defaultValue: 2 } }));
});

test('a stream that reconnects gets what it missed', async () => {
  const { url } = await project({ 'flags.yaml': 'a: 1\n' }).serve('flags.yaml');
  const stream = await subscribe(url, { 'last-event-id': 'older' });
  await until(() => expect(stream.pushed()).toEqual([{ a: { defaultValue: 1 } }]));
});

test('pushes to 1,000 open streams', async () => {
  const app = project({ 'flags.yaml': 'a: 1\n' });
  const server = await app.serve('flags.yaml');
  const streams = await Promise.all(Array.from({ length: 1000 }, () => subscribe(server.url)));
  app.replace('flags.yaml', 'a: 2\n');
  await until(() => streams.every((stream) => stream.pushed()[0]?.a.defaultValue === 2));
  await server.stop();
});

test('drops a reader that has stalled, and keeps the others', async () => {
  const app = project({ 'flags.json': { a: '' } });
  const { url } = await app.serve('flags.json');
  const stalled = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
  stalled.write('GET /sub/any HTTP/1.1\r\nHost: localhost\r\n\r\n');
  await new Promise((resolve) => stalled.once('readable', resolve));
  const healthy = await subscribe(url);

  app.replace('flags.json', { a: 'x'.repeat(12_000_000) });
  // A socket that reads nothing learns of the reset when it writes. Empty lines between requests are ignored.
  await until(() => stalled.destroyed || (stalled.write('\r\n'), false), 25_000);
  app.replace('flags.json', { a: 'short' });
  await until(() => healthy.pushed().at(-1).a.defaultValue === 'short');
}, 40_000);

test('names a port that is in use', async () => {
  const other = await listen(() => {});
  const { port } = new URL(other.url);
  const { code, stderr } = await project({ 'flags.yaml': 'a: 1\n' }).run('serve', 'flags.yaml', '--port', port);
  await other.close();
  expect(stderr).toMatch(new RegExp(`^Port ${port} is already in use.*--port.*\n$`));
  expect(code).toBe(2);
});
