import { expect } from '@playwright/test';
import { showing, test } from '../inPage';

test("LaunchDarkly's stream changes a flag in the page", async ({ app, page }) => {
  const { url } = app.server;
  const hosts = { baseUrl: url, streamUrl: url, eventsUrl: url };
  const options = { ...hosts, streaming: true, sendEvents: false, diagnosticOptOut: true, fetchGoals: false };
  const imports = `import { LaunchDarklyClientProvider } from '@openfeature/launchdarkly-client-provider';
    import { fromOpenFeature } from 'halyard-flags/openfeature';`;
  const backend = `fromOpenFeature(new LaunchDarklyClientProvider('env', ${JSON.stringify(options)}))`;
  app.answer = () => ({ body: { theme: { value: 'light', variation: 0, version: 1 } } });
  await app.open(showing(imports, backend, 'theme', { id: 'ann' }));
  await expect(page.locator('body')).toHaveText('ready light');

  await expect.poll(() => app.server.streams.size).toBe(1);
  app.server.write(
    `event: patch\ndata: ${JSON.stringify({ key: 'theme', value: 'dark', variation: 1, version: 2 })}\n\n`,
  );
  await expect(page.locator('body')).toHaveText('ready dark');
  await page.evaluate('client.close()');
  await expect.poll(() => app.server.streams.size).toBe(0);
});
