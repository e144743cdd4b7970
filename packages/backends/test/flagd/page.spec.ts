import { gzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import { stringify } from 'yaml';
import { chunksOf, showing, test } from '../inPage';

const shares = { fractional: [['low'], ['high']] };
const file = (high: string) => ({
  flags: {
    flag: {
      state: 'ENABLED',
      variants: { low: 'low', high },
      targeting: { if: [{ and: [{ $ref: 'staff' }, { sem_ver: [{ var: 'version' }, '^', '2.0'] }] }, shares, null] },
    },
  },
  $evaluators: { staff: { ends_with: [{ var: 'email' }, '@example.com'] } },
});
const source = (url: string) =>
  showing("import { flagd } from 'halyard-flags/flagd';", `flagd({ url: '${url}', pollInterval: 50 })`, 'flag', {
    id: 'üser',
    email: 'ann@example.com',
    version: '2.1.0',
  });
const hasParser = (scripts: string[]) => scripts.some((script) => script.includes('YAMLParseError'));
const gzipped = (scripts: Iterable<string>) => [...scripts].reduce((sum, text) => sum + gzipSync(text).length, 0);

for (const [extension, write] of Object.entries({ json: JSON.stringify, yaml: stringify })) {
  test(`flagd evaluates and follows a ${extension} file under a strict CSP`, async ({ app, page }) => {
    app.answer = () => ({ body: write(file('first')) });
    await app.open(source(`${app.server.url}/flags.${extension}`));
    await expect(page.locator('body')).toHaveText('ready first');
    app.answer = () => ({ body: write(file('second')) });
    await expect(page.locator('body')).toHaveText('ready second');
    expect(hasParser(app.scripts)).toBe(extension === 'yaml');
  });
}

test('flagd adds at most 15 kB gzipped to a page', async () => {
  const without = await chunksOf(showing('', 'undefined', 'flag', {}));
  const eager = [...(await chunksOf(source('/flags.json'))).values()].filter((script) => !hasParser([script]));
  const added = gzipped(eager) - gzipped(without.values());
  expect(added).toBeGreaterThan(0);
  expect(added).toBeLessThanOrEqual(15_000);
});
