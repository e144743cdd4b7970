import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { flagd } from 'halyard-flags/flagd';
import { faults, faultyServer } from '../../../test-support/faultyServer';
import { deferred, observed, rulesOf } from '../../core/test/helpers';

/** The code sample on a page of the manual that holds this text. */
function sample(page: string, text: string) {
  const parts = readFileSync(join(__dirname, '../../../docs', page), 'utf8').split(/^```.*$/m);
  return parts.find((part, index) => index % 2 === 1 && part.includes(text))!;
}

function exported(name: string) {
  const { code } = transformSync(sample('backends.md', `export const ${name} =`), { loader: 'ts', format: 'cjs' });
  const module = { exports: {} };
  new Function('module', code)(module);
  return module.exports[name];
}

test("the manual's local backend loads, refreshes and reports failures", async () => {
  const server = await faultyServer(() => ({ body: { theme: 'dark' } }));
  try {
    const backend = exported('jsonFile')(server.url);
    const { client } = observed({ backend, timeout: 15_000 });
    expect([await client.ready(), client.keys(), client.getValue('theme', '')]).toEqual(['ready', ['theme'], 'dark']);
    expect(client.getFeature('constructor').errorCode).toBe('FLAG_NOT_FOUND');
    server.fault = faults.reply({ status: 503 });
    await client.refresh();
    expect([client.status, client.getValue('theme', '')]).toEqual(['stale', 'dark']);
    const late = observed({ backend, timeout: 15_000 }).client;
    expect(await new Promise((resolve) => late.on('error', resolve))).toEqual(new Error(`${server.url} answered 503`));
    await late.close();
  } finally {
    await server.close();
  }
});

test("the manual's remote backend reconciles, drops late answers and serves requests", async () => {
  const slow = deferred();
  const ask = async ({ id }) => {
    if (id === 'slow') await slow.promise;
    if (id === 'broken') throw new Error('no such user');
    return rulesOf({ user: id });
  };
  const { client, statuses } = observed({ backend: exported('remote')(ask) });
  await client.ready();
  void client.setContext({ id: 'slow' });
  await client.setContext({ id: 'bob' });
  slow.resolve();
  const reader = client.forContext({ id: 'cy' });
  await reader.ready();
  expect([client.getValue('user', ''), reader.getValue('user', '')]).toEqual(['bob', 'cy']);
  await client.setContext({ id: 'broken' });
  expect([client.getValue('user', ''), statuses]).toEqual([
    '',
    ['ready', 'reconciling', 'ready', 'reconciling', 'error'],
  ]);
});

test("the manual's flagd file is on for staff and for a tenth of the others", async () => {
  const fetch = async () => new Response(sample('backends/flagd.md', '$evaluators:'));
  const { client } = observed({ backend: flagd({ url: 'flags.yaml', fetch }), timeout: 15_000 });
  await client.ready();
  const share = (email: string) =>
    Array.from({ length: 1000 }).filter((_, id) => client.forContext({ id, email }).isOn('new_checkout')).length / 1000;
  const shares = [share('ann@example.com'), share('bob@example.org')];
  await client.close();
  expect(shares).toEqual([1, expect.closeTo(0.1, 1)]);
});
