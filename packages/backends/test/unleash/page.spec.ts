import { expect } from '@playwright/test';
import { showing, test } from '../inPage';

test("Unleash takes its SDK's session id, and reports usage as the page is left", async ({ app, page }) => {
  app.answer = ({ url }) => {
    const name = new URLSearchParams(url.split('?')[1]).get('sessionId');
    return { body: { toggles: [{ name: 'cta', enabled: true, variant: { name, enabled: true } }] } };
  };
  const reports = () =>
    app.server.requests.filter(({ url }) => url === '/client/metrics').map(({ body }) => JSON.parse(body));
  await page.addInitScript(() => location.host && localStorage.setItem('unleash:repository:sessionId', '"4711"'));
  const backend = `unleash({ url: '${app.server.url}', clientKey: 'ck', appName: 'shop', metricsInterval: 600000 })`;
  await app.open(showing("import { unleash } from 'halyard-flags/unleash';", backend, 'cta', {}));
  await expect(page.locator('body')).toHaveText('ready 4711');

  // After the early first report, none is due for ten minutes.
  await expect.poll(() => page.evaluate('client.isOn("cta")').then(() => reports().length)).toBe(1);
  await page.evaluate('client.isOn("last")');
  await page.goto('about:blank');
  await expect.poll(() => reports()[1]?.bucket.toggles.last).toEqual({ yes: 0, no: 1, variants: {} });
});
