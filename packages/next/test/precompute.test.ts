import fc from 'fast-check';
import { cookieOverrides, type Backend } from 'halyard-flags';
import type { PrecomputeOptions } from 'halyard-flags/next';
import { NextResponse } from 'next/server';
import { createApp, event, experiment, ID_COOKIE, requestFor, rewriteOf, SECRET } from './app';

const FLAGS = {
  hero: experiment('a', 'b', 'c'),
  sale: { defaultValue: false, rules: [{ condition: { id: 'u1' }, force: true }] },
};

function createPages(flags: Record<string, unknown> = FLAGS, options: Partial<PrecomputeOptions> = {}, more = {}) {
  const app = createApp(flags, more);
  const pages = app.precompute({ keys: Object.keys(flags), paths: ['/'], secret: SECRET, ...options });
  const middleware = app.withFlags({ precomputed: [pages] });
  return {
    ...app,
    pages,
    middleware,
    codes: async () => (await pages.generateStaticParams()).map(({ code }) => code),
    codeFor: async (id: string, headers = {}) =>
      rewriteOf(await middleware(requestFor('/', id, headers), event))!.split('/')[4],
    async valuesIn(code: unknown) {
      const result = await pages.getStaticProps({ params: { code } });
      if (!('props' in result)) return 404;
      const entries = Object.entries(result.props.flags.bootstrap.flags);
      return Object.fromEntries(entries.map(([key, { value }]) => [key, value]));
    },
  };
}

/** A backend that evaluates on its server, and so shows no rules. */
const remote = (values: Record<string, unknown>): Backend => ({
  connect: () => ({
    setContext() {},
    load: async () => ({ keys: () => Object.keys(values), evaluate: (key) => ({ value: values[key] }) }),
  }),
});

test('each combination in the rules is built, and each visitor is sent to the one with their values', async () => {
  const { codes, codeFor, valuesIn, getFlags } = createPages();
  const built = await codes();
  expect(new Set(built).size).toBe(3 * 2 + 1);
  for (let number = 0; number < 30; number++) {
    const code = await codeFor(`u${number}`);
    const flags = await getFlags(requestFor('/', `u${number}`));
    expect(built).toContain(code);
    expect(await valuesIn(code)).toEqual({ hero: flags.peek('hero').value, sale: number === 1 });
  }
});

test('a variant holds nothing of its visitor, and choosing it stores nothing', async () => {
  const { pages, middleware, codeFor } = createPages();
  const props = JSON.stringify(await pages.getStaticProps({ params: { code: await codeFor('u1') } }));
  expect(props).not.toMatch(/u1|exposures|assignments|context/);
  const { headers } = await middleware(requestFor('/', 'u1'), event);
  expect(headers.getSetCookie()).toEqual([expect.stringContaining(`${ID_COOKIE}=u1;`)]);
});

test('any JSON values come back from a code that fits a file name', async () => {
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.string({ unit: 'binary', size: 'medium' }));
  await fc.assert(
    fc.asyncProperty(fc.array(value, { minLength: 1, maxLength: 8 }), async (generated) => {
      const values = JSON.parse(JSON.stringify(generated)) as unknown[];
      const { codeFor, codes, valuesIn } = createPages(
        Object.fromEntries(values.map((defaultValue, index) => [index, { defaultValue }])),
      );
      const code = await codeFor('u1');
      expect(code).toMatch(/^[\w-]{20,200}$/);
      expect(await codes()).toContain(code);
      expect(await valuesIn(code)).toEqual({ ...values });
    }),
    { seed: 14, numRuns: 60 },
  );
});

describe('a code never gives wrong values', () => {
  test('after its variations or keys are reordered, it means the same', async () => {
    const before = createPages();
    const code = await before.codeFor('u1');
    const after = createPages({ sale: FLAGS.sale, hero: experiment('c', 'x', 'a') });
    expect(await after.valuesIn(code)).toEqual(await before.valuesIn(code));
  });

  test('with other keys or another secret, it is refused', async () => {
    const code = await createPages().codeFor('u1');
    for (const options of [{ keys: ['hero', 'tax'] }, { keys: ['hero'] }, { secret: `${SECRET}!` }]) {
      expect(await createPages(FLAGS, options).valuesIn(code)).toBe(404);
    }
  });

  test('altered anywhere, it is refused', async () => {
    const { codeFor, valuesIn } = createPages();
    const code = await codeFor('u1');
    const altered = [...code].map(
      (letter, at) => code.slice(0, at) + (letter === 'A' ? 'B' : 'A') + code.slice(at + 1),
    );
    for (const bad of [...altered, code.slice(0, -1), `${code}A`, '', undefined, [code], 'é'.repeat(1e6)]) {
      expect(await valuesIn(bad)).toBe(404);
    }
  });

  test('when a long value has left the rules, the page is built without it, and soon again', async () => {
    const code = await createPages({ story: 'old '.repeat(99), sale: true }).codeFor('u1');
    const { valuesIn, pages } = createPages({ story: 'new '.repeat(99), sale: true });
    expect(await valuesIn(code)).toEqual({ sale: true });
    expect(await pages.getStaticProps({ params: { code } })).toMatchObject({ revalidate: 10 });
  });
});

describe('the cap', () => {
  const switches = (count: number) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, experiment(false, true)]));

  test('is 64, and fails a build that passes it', async () => {
    expect(await createPages(switches(6)).codes()).toHaveLength(65);
    await expect(createPages(switches(7)).codes()).rejects.toThrow('128 variants, and `maxVariants` is 64: "f0" has 2');
  });

  test('holds when the rules grow later', async () => {
    const { backend, codeFor, valuesIn, logged } = createPages(FLAGS, { maxVariants: 6 });
    expect(await valuesIn(await codeFor('u1'))).toMatchObject({ sale: true });
    backend.update({ ...FLAGS, hero: experiment('a', 'b', 'c', 'd') });
    for (const id of ['u1', 'u2']) expect(await valuesIn(await codeFor(id))).toEqual({});
    expect(logged).toEqual([expect.stringContaining('8 variants')]);
  });

  test('holds for a backend without rules, whose flags are boolean unless `values` says otherwise', async () => {
    const backend = remote({ sale: true, theme: 'dark', greeting: 'Hello, u1' });
    const options = { keys: ['sale', 'theme', 'greeting'], values: { theme: ['light', 'dark', 'sepia'] } };
    const { codes, codeFor, valuesIn, logged } = createPages({}, options, { backend });
    expect(await codes()).toHaveLength(2 * 3 * 2 + 1);
    expect(await valuesIn(await codeFor('u1'))).toEqual({ sale: true, theme: 'dark' });
    expect(logged).toEqual([expect.stringContaining('"greeting" has a value that is not in its `values`')]);
  });

  test('lets an override through', async () => {
    const { codeFor, valuesIn } = createPages(FLAGS, {}, { overrides: cookieOverrides });
    const code = await codeFor('u1', { cookie: 'halyard_overrides_v1={"hero":"z"}' });
    expect(await valuesIn(code)).toEqual({ hero: 'z', sale: false });
  });
});

test('while the flag service is down, the one variant without flags is built and served', async () => {
  const backend: Backend = { connect: (host) => ({ start: () => host.fail(new Error('down'), true) }) };
  const { codes, codeFor, valuesIn } = createPages(FLAGS, {}, { backend });
  const code = await codeFor('u1');
  expect(await codes()).toEqual([code]);
  expect(await valuesIn(code)).toEqual({});
});

describe('paths', () => {
  const { middleware, pages, withFlags } = createPages(FLAGS, { paths: ['/', '/café', '/blog/*'] });
  const target = (response: Response) => rewriteOf(response)?.replace(/^.*\.test|(?<=variants\/)[\w-]+/g, '');

  test.each([
    ['/', '/variants/'],
    ['/caf%C3%A9?a=1', '/variants//caf%C3%A9?a=1'],
    ['/blog', '/variants//blog'],
    ['/blog/a/b/', '/variants//blog/a/b/'],
    ['/blogs', undefined],
    ['/%', undefined],
  ])('%s goes to %s', async (path, expected) => {
    expect(target(await middleware(requestFor(path, 'u1'), event))).toBe(expected);
  });

  test('keep the base path and the locale', async () => {
    const config = { basePath: '/shop', i18n: { locales: ['en', 'fr'], defaultLocale: 'en' } };
    const response = await middleware(requestFor('/shop/fr/blog', 'u1', {}, config), event);
    expect(target(response)).toBe('/shop/fr/variants//blog');
  });

  test("apply after the app's own rewrite, and not to its redirect", async () => {
    const after = (given: Response) => withFlags(() => given, { precomputed: [pages] })(requestFor('/', 'u1'), event);
    expect(target(await after(NextResponse.rewrite('https://shop.test/blog/a')))).toBe('/variants//blog/a');
    expect(target(await after(NextResponse.redirect('https://shop.test/blog/a')))).toBeUndefined();
  });

  test.each(['/variants/a/b', '/%76ariants/a', '/Variants/a', '/variants/a/%'])('%s is closed', async (path) => {
    for (const headers of [{}, { 'x-halyard-pass': 'a guess' }]) {
      expect((await middleware(requestFor(path, 'u1', headers), event)).status).toBe(404);
    }
  });

  test("a variant's own path leads back to the public one", async () => {
    const own = new URL(rewriteOf(await middleware(requestFor('/blog', 'u1'), event))!).pathname;
    const { status, headers } = await middleware(requestFor(`${own}/a?b`, 'u2'), event);
    expect([status, headers.get('location')]).toEqual([307, 'https://shop.test/blog/a?b']);
  });

  test('a rewrite that comes round again is let through, and stays private', async () => {
    const first = await middleware(requestFor('/', 'u1'), event);
    const headers = { 'x-halyard-pass': first.headers.get('x-middleware-request-x-halyard-pass')! };
    const second = await middleware(requestFor(new URL(rewriteOf(first)!).pathname, 'u1', headers), event);
    expect(Object.fromEntries(second.headers)).toEqual({
      'x-middleware-next': '1',
      'cache-control': 'private, no-cache',
    });
  });
});

test.each([
  [{ keys: [] }, '`keys`'],
  [{ paths: ['pricing'] }, '`paths`'],
  [{ paths: ['/blog/:slug'] }, '`paths`'],
  [{ secret: undefined }, '`secret`'],
  [{ secret: 'short' }, '`secret`'],
  [{ values: { other: [1] } }, '"other", which is not in `keys`'],
  [{ values: { hero: [] } }, 'a list for "hero"'],
  [{ maxVariants: NaN }, '`maxVariants`'],
  [{ base: '/' }, '`base`'],
])('%j is refused', (options, message) => {
  expect(() => createPages(FLAGS, options)).toThrow(message);
});
