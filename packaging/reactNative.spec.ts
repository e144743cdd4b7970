import { expect } from '@playwright/test';
import { entries, specifier } from '../scripts/entries.mjs';
import { faultyServer } from '../test-support/faultyServer';
import { test } from './freshApp';

test(
  "Metro without package exports finds every entry, and React Native's fetch gets flags",
  { tag: '@matrix' },
  async ({ app }) => {
    await app.install(['react-native@0.79.7', '@react-native/metro-config@0.79.7', 'react@19.0.0', 'xhr2@0.2.1']);
    app.copy('react-native');
    const service = await faultyServer(() => ({
      headers: { 'x-sse-support': 'enabled' },
      body: { features: { banner: { defaultValue: true } }, toggles: [{ name: 'banner', enabled: true }] },
    }));
    const names = Object.keys(entries);
    const printed = await app
      .run(`node run.cjs ${service.url} ${names.map(specifier).join(' ')}`)
      .finally(service.close);

    expect(JSON.parse(printed)).toEqual({
      resolved: Object.fromEntries(
        names.map((name) => [specifier(name), expect.stringMatching(`^${name}\\.[cm]?js$`)]),
      ),
      app: { provider: 'function', growthbook: ['ready', true], unleash: ['ready', true] },
    });
    expect(
      service.requests.map(({ url, headers }) => [url.replace(/&sessionId=\d+/, ''), headers['cache-control']]),
    ).toEqual([
      ['/api/features/key', 'max-age=0'],
      ['/frontend?appName=app&userId=ann%20%26%20bob&properties%5Bplan%5D=pro', 'max-age=0'],
    ]);
    expect(service.streamRequests).toEqual([]);
  },
);
