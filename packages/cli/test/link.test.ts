import { localFlags } from 'halyard-flags';
import { createFlagServer } from 'halyard-flags/server';
import { workbench } from './halyard';

const bench = workbench();
afterAll(bench.close);

const secret = 'sixteen characters or more';
const PAGE = 'https://shop.example.com/cart?step=2#top';

function project(given = secret) {
  const app = bench.project({ 'flags.json': { banner: false, label: 'Buy' } });
  app.env.HALYARD_LINK_SECRET = given;
  return app;
}

test('prints only a link, which a server with the secret honours until it ends', async () => {
  const overrides = ['banner=true', 'label=a=b ü', 'zip="123"', 'layout={"columns":2}'];
  const { stdout, code } = await project().run('link', PAGE, ...overrides, '--expires', '2h');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^https:\/\/shop\.example\.com\/cart\?step=2&halyard=[\w.-]+#top\n$/);

  const server = createFlagServer({ backend: localFlags({}), links: { secret } });
  const { link } = (await server.forRequest(new Request(stdout))).forPage();
  expect(link.overrides).toEqual({ banner: true, label: 'a=b ü', zip: '123', layout: { columns: 2 } });
  expect((link.expires - Date.now()) / 3_600_000).toBeCloseTo(2, 1);
});

test.each([
  [[PAGE, 'a=1'], '', 2, 'Set HALYARD_LINK_SECRET'],
  [[PAGE, 'a=1'], 'short', 2, '16 characters'],
  [['/cart', 'a=1'], secret, 2, "no page's address"],
  [[PAGE, 'banner'], secret, 2, 'is no override'],
  [[PAGE, 'a={b:1}'], secret, 2, 'starts like JSON'],
  [[PAGE, 'a=1', '--expires', '7'], secret, 2, 'such as 30m'],
  [[PAGE, `a=${'x'.repeat(3000)}`], secret, 2, 'a link holds 3000'],
  [[PAGE, 'baner=true', '--flags', 'flags.json'], secret, 1, 'Did you mean "banner"?'],
  [[PAGE, 'banner=yes', '--flags', 'flags.json'], secret, 1, 'has values like false'],
])('refuses bad input %#', async (args, given, code, message) => {
  expect(await project(given).report('link', ...args)).toMatchObject({ code, error: expect.stringContaining(message) });
});
