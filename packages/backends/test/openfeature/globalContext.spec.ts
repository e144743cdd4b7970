// The providers that fetch with the context of OpenFeature's global API, in a page that uses that API too.
import type { ServerResponse } from 'node:http';
import { expect, type Page } from '@playwright/test';
import { faults, type FaultyServer, type Received } from '../../../../test-support/faultyServer';
import { showing, test } from '../inPage';

interface Vendor {
  imports: string;
  provider(url: URL): string;
  userOf(request: Received): string | undefined;
  reply(value: string): unknown;
  /** Serves the provider's stream. */
  stream(page: Page, server: FaultyServer): Promise<{ announce(): void; count(): number }>;
}

/** One message of a Connect stream. */
function frame(message: object) {
  const json = Buffer.from(JSON.stringify(message));
  const head = Buffer.alloc(5);
  head.writeUInt32BE(json.length, 1);
  return Buffer.concat([head, json]);
}

const flagd: Vendor = {
  imports: `import { FlagdWebProvider } from '@openfeature/flagd-web-provider';`,
  provider: ({ hostname, port }) => `new FlagdWebProvider({ host: '${hostname}', port: ${port}, tls: false })`,
  userOf: ({ url, body }) => (url.endsWith('ResolveAll') ? JSON.parse(body).context.targetingKey : undefined),
  reply: (stringValue) => ({ flags: { theme: { reason: 'STATIC', variant: 'v', stringValue } } }),
  async stream(_page, server) {
    const open = new Set<ServerResponse>();
    const others = server.fault!;
    server.fault = (response, answer) => {
      if (!response.req.url!.endsWith('EventStream')) return others(response, answer);
      open.add(response.on('close', () => open.delete(response)));
      response.writeHead(200, { 'content-type': 'application/connect+json' }).write(frame({ type: 'provider_ready' }));
    };
    return {
      announce: () => open.forEach((stream) => stream.write(frame({ type: 'configuration_change' }))),
      count: () => open.size,
    };
  },
};

const goFeatureFlag: Vendor = {
  imports: `import { GoFeatureFlagWebProvider } from '@openfeature/go-feature-flag-web-provider';`,
  provider: ({ origin }) => `new GoFeatureFlagWebProvider({ endpoint: '${origin}', apiTimeout: 30000 })`,
  userOf: ({ url, body }) => (url.endsWith('allflags') ? JSON.parse(body).evaluationContext.key : undefined),
  reply: (value) => ({ flags: { theme: { value, variationType: 'v', reason: 'STATIC' } } }),
  async stream(page) {
    const open = new Set<{ send(text: string): void }>();
    await page.routeWebSocket(/flag\/change/, (socket) => {
      open.add(socket);
      socket.onClose(() => (open.delete(socket), socket.close()));
    });
    return {
      announce: () => open.forEach((socket) => socket.send('{"updated":{"theme":{}}}')),
      count: () => open.size,
    };
  },
};

/** Opens a page for Ann. The service answers each user with its colour and their name. */
async function open(vendor: Vendor, app, page: Page, down = false) {
  const service = { colour: 'light', down, held: undefined as (() => void)[] | undefined };
  app.answer = (request) => ({ body: vendor.reply(`${service.colour} for ${vendor.userOf(request)}`) });
  app.server.fault = (response, answer) => {
    const send = () => faults.reply(service.down ? { status: 503 } : answer)(response, answer);
    if (service.held) service.held.push(send);
    else send();
  };
  const stream = await vendor.stream(page, app.server);
  const imports = `${vendor.imports}
    import { OpenFeature } from '@openfeature/web-sdk';
    import { fromOpenFeature } from 'halyard-flags/openfeature';
    globalThis.OpenFeature = OpenFeature;
    OpenFeature.setContext({ targetingKey: 'global' });`;
  const backend = `fromOpenFeature(${vendor.provider(new URL(app.server.url))})`;
  await app.open(showing(imports, backend, 'theme', { id: 'ann' }));
  const shows = (text: string) => expect(page.locator('body')).toHaveText(text);
  await shows(down ? 'error fallback' : 'ready light for ann');
  await expect.poll(stream.count).toBe(1);
  return Object.assign(service, stream, { shows });
}

for (const [name, vendor] of Object.entries({ flagd, 'GO Feature Flag': goFeatureFlag })) {
  test(`${name}'s provider follows the client's user live, and leaves the global context alone`, async ({
    app,
    page,
  }) => {
    const service = await open(vendor, app, page);
    await page.evaluate(`client.setContext({ id: 'bob', since: new Date(0), email: undefined })`);
    service.colour = 'dark';
    service.announce();
    await service.shows('ready dark for bob');
    await expect.poll(() => page.evaluate(`client.peek('theme', '').reason`)).toBe('STATIC');

    // An update's reply for Bob comes after Cy's.
    const held = (service.held = [] as (() => void)[]);
    service.announce();
    await expect.poll(() => held.length).toBe(1);
    service.held = undefined;
    await page.evaluate(`client.setContext({ id: 'cy' })`);
    await Promise.all([page.waitForEvent('requestfinished'), held[0]()]);
    await page.evaluate('client.refresh()');
    await service.shows('ready dark for cy');

    expect(await page.evaluate('OpenFeature.getContext()')).toEqual({ targetingKey: 'global' });
    expect(app.server.requests.map(vendor.userOf)).not.toContain('global');
    await page.evaluate('client.close()');
    await expect.poll(service.count).toBe(0);
  });

  test(`${name}'s provider recovers from a failed start, update and change of user`, async ({ app, page }) => {
    const service = await open(vendor, app, page, true);
    service.down = false;
    await service.shows('ready light for ann');

    Object.assign(service, { down: true, colour: 'dark' });
    service.announce();
    await service.shows('stale light for ann');
    service.down = false;
    await service.shows('ready dark for ann');

    service.down = true;
    expect(await page.evaluate(`client.setContext({ id: 'bob' })`)).toBe('error');
    await service.shows('error fallback');
    service.down = false;
    await service.shows('ready dark for bob');
    expect(service.count()).toBe(1);
  });
}

test("GO Feature Flag's analytics hear of reads", async ({ app, page }) => {
  await open(goFeatureFlag, app, page);
  await page.evaluate('client.close()');
  const { events } = JSON.parse(app.server.requests.find(({ url }) => url.endsWith('collector'))!.body);
  expect(events).toContainEqual(expect.objectContaining({ key: 'theme', value: 'light for ann', userKey: 'ann' }));
});
