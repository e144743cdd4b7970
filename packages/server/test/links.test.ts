import { signLink } from 'halyard-flags/server';
import { unsignedLink } from '../src/links/unsigned';
import stored from './fixtures/links.v1.json';
import { cookiesOf, get, serve } from './support';

const secret = 'sixteen characters or more';
const PAGE = 'https://shop.test/cart';
const overrides = { banner: true, button: '</script> ü 🎉' };
const signed = (options = {}) => signLink(PAGE, { overrides, secret, ...options });
const tokenOf = (link) => new URL(link).searchParams.get('halyard');
const linkCookies = (flags) => flags.setCookies().filter((header) => header.startsWith('halyard_link_v1'));
const visit = (links, address, cookie) => serve({ links }).server.forRequest(get(address, cookie));

afterEach(() => jest.restoreAllMocks());

test('a signed link holds for its visitor alone, on later pages too, and counts in no experiment', async () => {
  const { server, exposures } = serve({ links: { secret }, overrides: false });
  const first = await server.forRequest(get(signed({ expiresIn: 600 })));
  expect(linkCookies(first)).toEqual([expect.stringMatching(/; Max-Age=(600|59\d);.*; Secure; HttpOnly$/)]);

  const later = await server.forRequest(get('/other', cookiesOf(first.setCookies())));
  for (const flags of [first, later]) {
    expect({ banner: flags.isOn('banner'), button: flags.getValue('button', '') }).toEqual(overrides);
    expect(flags.forPage().link.overrides).toEqual(overrides);
  }
  expect([exposures, linkCookies(later)]).toEqual([[], []]);
  expect((await server.forRequest(get())).isOn('banner')).toBe(false);
});

test('`?halyard=off` ends it, for what middleware hands on too', async () => {
  const request = get('/?halyard=off', `halyard_link_v1=${tokenOf(signed())}`);
  const { server } = serve({ links: { secret } });
  const flags = await server.forRequest(request);
  expect([flags.isOn('banner'), flags.forPage().link]).toEqual([false, undefined]);
  expect(linkCookies(flags)).toEqual([expect.stringContaining('=; Max-Age=0')]);
  expect(server.identify(request).cookies).not.toContain('halyard_link');
});

test.each([
  ['signed', undefined, false],
  ['signed', {}, false],
  ['signed', { secret: '' }, false],
  ['signed', { unsigned: true }, false],
  ['signed', { secret: 'another secret, as long' }, false],
  ['unsigned', undefined, false],
  ['unsigned', { secret }, false],
  ['unsigned', { unsigned: true }, true],
])('a link that is %s, with the option %j, works: %s', async (kind, links, works) => {
  const link = kind === 'signed' ? signed() : unsignedLink(PAGE, overrides);
  expect((await visit(links, link)).isOn('banner')).toBe(works);
  expect((await visit(links, '/', `halyard_link_v1=${tokenOf(link)}`)).isOn('banner')).toBe(works);
});

test.each([signed(), unsignedLink(PAGE, overrides)])('no altered or cut link changes anything %#', async (link) => {
  const { server, logger } = serve({ links: { secret, unsigned: true } });
  const token = tokenOf(link);
  const damaged = [...token].flatMap((character, at) => [
    token.slice(0, at) + (character === 'A' ? 'B' : 'A') + token.slice(at + 1),
    token.slice(0, at),
  ]);
  for (const text of [...damaged, `${token}A`, '%', 'a'.repeat(15_000)]) {
    const flags = await server.forRequest(get(`/?halyard=${text}`));
    expect([flags.isOn('banner'), linkCookies(flags)]).toEqual([false, []]);
  }
  expect(logger.debug).toHaveBeenLastCalledWith('[halyard]', 'An override link is ignored: it is too long.');
});

test('an expired link changes nothing, and its cookie goes', async () => {
  const [short, long] = [signed({ expiresIn: 60 }), signed({ overrides: { button: 'kept' } })];
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 61_000);
  const beside = await visit({ secret }, short, `halyard_link_v1=${tokenOf(long)}`);
  expect([beside.forPage().link.overrides, linkCookies(beside)]).toEqual([{ button: 'kept' }, []]);

  const after = await visit({ secret }, '/', `halyard_link_v1=${tokenOf(short)}`);
  expect([after.isOn('banner'), linkCookies(after)]).toEqual([false, [expect.stringContaining('Max-Age=0')]]);
});

test('a link replaces an earlier one in the address, and keeps the rest as it is spelled', () => {
  const link = signLink(`${PAGE}?q=a%20b+c&halyard=off&flag#top`, { overrides, secret });
  expect(link).toBe(`${PAGE}?q=a%20b+c&flag&halyard=${tokenOf(link)}#top`);
});

test('`signLink` refuses what would not work', () => {
  expect(() => signed({ overrides: { text: 'x'.repeat(3000) } })).toThrow('a link holds 3000');
  expect(() => signed({ overrides: [] })).toThrow('`overrides`');
  expect(() => signed({ secret: undefined })).toThrow('16 characters');
  for (const expiresIn of [0, NaN, Infinity, '1d']) expect(() => signed({ expiresIn })).toThrow('`expiresIn`');
});

test.each(stored.tokens)('the released format opens %#', async (token) => {
  const flags = await visit({ secret: stored.secret, unsigned: true }, '/', `halyard_link_v1=${token}`);
  expect(flags.forPage().link).toEqual(stored.link);
});
