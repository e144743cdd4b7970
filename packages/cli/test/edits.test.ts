import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { until } from '../../../test-support/until';
import { utf16, workbench } from './halyard';
import { edit, stateOf } from './page';

const { project, close } = workbench();
afterAll(close);

const yaml = (on, coverage, added) => `# Grüße
plain:    ${on}   # why

'full':
    defaultValue: ${on}
    rules:
    -   { force: true,   coverage: ${coverage} } # slowly
lacking:
    ${added ? 'defaultValue: true\n    ' : ''}rules: [{ force: true, coverage: 0 }]
`;
const json = (on, coverage, added) => `// Grüße
{
\t"plain" : ${on}, /* why */
\t"full": { "defaultValue": ${on}, "rules": [{ "force": true, "coverage": ${coverage}, },] },
\t"lacking": {
\t\t${added ? '"defaultValue": true,\n\t\t' : ''}"rules": [{ "force": true, "coverage": 0 }]
\t},
}`;

test.each([
  ['flags.yaml', yaml, Buffer.from],
  ['flags.json', json, (text) => Buffer.from(`\ufeff${text}`)],
  ['Windows flags.YML', yaml, (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
])('edits replace %s whole, and change nothing in it but their values', async (name, text, encode) => {
  const app = project({ [name]: encode(text(false, '0.10', false)) });
  chmodSync(app.path(name), 0o640);
  const before = statSync(app.path(name));
  const { url, stop } = await app.serve(name);
  expect(await edit(url, { key: 'plain', value: true })).toBe(200);
  expect(statSync(app.path(name)).ino).not.toBe(before.ino);
  expect(await edit(url, { key: 'full', value: true })).toBe(200);
  expect(await edit(url, { key: 'full', rule: 0, value: 0.35 })).toBe(200);
  expect(await edit(url, { key: 'lacking', value: true })).toBe(200);
  await stop();
  expect(readFileSync(app.path(name))).toEqual(encode(text(true, 0.35, true)));
  expect([readdirSync(app.path('.')), statSync(app.path(name)).mode]).toEqual([[name], before.mode]);
});

test('an edit never overwrites a change made in an editor, served or not', async () => {
  const app = project({ 'flags.yaml': 'a: false\n' });
  const { url } = await app.serve('flags.yaml');
  const { revision } = await stateOf(url);
  app.replace('flags.yaml', 'a: false # mine\n');
  await until(async () => (await stateOf(url)).revision !== revision);
  expect(await edit(url, { key: 'a', value: true, revision })).toBe(409);

  app.write('flags.yaml', 'a: false\nhalf: [');
  expect(await edit(url, { key: 'a', value: true })).toBe(409);
  expect(app.read('flags.yaml')).toBe('a: false\nhalf: [');
});

test('refuses another origin, another Host, a form and what the page has no control for', async () => {
  const text = 'a: false\nb: text\nc: &shared { defaultValue: false }\nd: *shared\n';
  const app = project({ 'flags.yaml': text });
  const { url } = await app.serve('flags.yaml');
  const host = `other.test:${new URL(url).port}`;
  const change = { key: 'a', value: true };
  expect([
    await edit(url, change, { origin: 'http://other.test' }),
    await edit(url, change, { origin: 'http://127.0.0.1:1' }),
    await edit(url, change, { origin: 'null' }),
    await edit(url, change, { host, origin: `http://${host}` }),
    await edit(url, change, { 'content-type': 'text/plain' }),
    await edit(url, { key: 'a', value: 'true\nb: 1' }),
    await edit(url, { key: 'b', value: true }),
    await edit(url, { key: 'missing', value: true }),
    await edit(url, { key: 'd', value: true }),
  ]).toEqual([403, 403, 403, 403, 415, 400, 400, 400, 422]);
  expect(app.read('flags.yaml')).toBe(text);
  expect((await fetch(`${url}/_halyard/edit`, { method: 'OPTIONS' })).headers.has('access-control-allow-origin')).toBe(
    false,
  );
});

test('editing is off when the server is bound to more than loopback', async () => {
  // The server stays on loopback, and only believes otherwise.
  const app = project({
    'flags.yaml': 'a: false\n',
    'elsewhere.cjs': `const { prototype } = require('node:net').Server, { address } = prototype;
      prototype.address = function () { return { ...address.call(this), address: '0.0.0.0' }; };`,
  });
  app.env.NODE_OPTIONS = '--require ./elsewhere.cjs';
  const { url, output } = await app.serve('flags.yaml');
  expect(output.stdout).toContain('read-only');
  expect([(await stateOf(url)).writable, await edit(url, { key: 'a', value: true })]).toEqual([false, 403]);
  expect(app.read('flags.yaml')).toBe('a: false\n');
});
