import { createScope, MAX_BYTES, request } from '../src';

const PATIENCE = 1000;

/** A request whose reply the test writes by hand, on a fake clock. */
function begin(init?: ResponseInit, open?: Parameters<typeof request>[4]) {
  let body!: ReadableStreamDefaultController;
  const response = new Response(new ReadableStream({ start: (controller) => void (body = controller) }), init);
  const outcome = jest.fn();
  request(createScope(), { url: 'flags' }, { fetch: async () => response }, PATIENCE, open).then(
    ({ text }) => outcome(text),
    (error) => outcome(error.message),
  );
  async function send(bytes: string | Uint8Array, pause = 0) {
    await jest.advanceTimersByTimeAsync(pause);
    body.enqueue(Buffer.from(bytes));
    await jest.advanceTimersByTimeAsync(0);
  }
  return { outcome, send, end: () => (body.close(), jest.advanceTimersByTimeAsync(0)) };
}

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

test('a slow link may take many times the patience', async () => {
  const { outcome, send, end } = begin();
  for (let count = 0; count < 50; count++) await send('x'.repeat(2000), PATIENCE - 1);
  await end();
  expect(outcome.mock.calls).toEqual([['x'.repeat(100_000)]]);
  expect(jest.getTimerCount()).toBe(0);
});

test('an endless trickle times out', async () => {
  const { outcome, send } = begin();
  for (let count = 0; count < 7; count++) await send(' ', PATIENCE / 2);
  expect(outcome.mock.calls).toEqual([['the request timed out']]);
});

test('characters survive any cut, and a byte-order mark is dropped', async () => {
  const { outcome, send, end } = begin();
  for (const byte of Buffer.from('\ufeffé€😀')) await send(Uint8Array.of(byte));
  await end();
  expect(outcome.mock.calls).toEqual([['é€😀']]);
});

test('the size limit counts bytes, and allows exactly 16 MB', async () => {
  const { outcome, send } = begin();
  await send('é'.repeat(MAX_BYTES / 2));
  expect(outcome).not.toHaveBeenCalled();
  await send('x');
  expect(outcome.mock.calls).toEqual([[expect.stringContaining('16 MB')]]);
});

test('an announced size above the limit is refused before the body', async () => {
  const { outcome } = begin({ headers: { 'content-length': String(MAX_BYTES + 1) } });
  await jest.advanceTimersByTimeAsync(0);
  expect(outcome.mock.calls).toEqual([[expect.stringContaining('16 MB')]]);
});

test("a stream's limits hold for each message, not for their sum", async () => {
  const { outcome, send } = begin({}, () => (text) => text.endsWith('\n'));
  const half = 'x'.repeat(MAX_BYTES / 2);
  for (let count = 0; count < 20; count++) await send('\n', PATIENCE - 1);
  for (let count = 0; count < 3; count++) await send(`${half}\n`);
  expect(outcome).not.toHaveBeenCalled();
  for (let count = 0; count < 3; count++) await send(half);
  expect(outcome.mock.calls).toEqual([[expect.stringContaining('16 MB')]]);
});

test.each([{ headers: () => new Promise<never>(() => {}) }, { fetch: () => new Promise<never>(() => {}) }])(
  'a function of the app that never answers times out',
  async (options) => {
    const rejection = expect(request(createScope(), { url: 'flags' }, options, PATIENCE)).rejects.toThrow('timed out');
    await jest.advanceTimersByTimeAsync(PATIENCE);
    await rejection;
  },
);

test("the app's headers replace the protocol's, whatever their case", async () => {
  const fetch = jest.fn().mockResolvedValue(new Response(''));
  await request(
    createScope(),
    { url: 'flags', headers: { accept: 'a', b: 'b' } },
    { fetch, headers: { Accept: 'c' } },
    1,
  );
  expect(fetch.mock.calls[0][1].headers).toEqual({ accept: 'c', b: 'b' });
});

test('a reply is revalidated, and a stream stays out of the HTTP cache', async () => {
  const fetch = jest.fn(async () => new Response(''));
  for (const open of [undefined, () => () => true]) await request(createScope(), { url: 'flags' }, { fetch }, 1, open);
  expect(fetch.mock.calls.map(([, { cache }]) => cache)).toEqual(['no-cache', 'no-store']);
});

test.each([
  [{ Authorization: undefined, Accept: undefined, B: 'b' }],
  [() => ({ Authorization: undefined, B: 'b' })],
  [new Headers({ B: 'b' }) as never],
  [[['B', 'b']] as never],
])('a header that is undefined is absent (%#)', async (headers) => {
  const fetch = jest.fn().mockResolvedValue(new Response(''));
  await request(createScope(), { url: 'flags', headers: { accept: 'a' } }, { fetch, headers }, 1);
  expect(fetch.mock.calls[0][1].headers).toEqual({ accept: 'a', b: 'b' });
});

test.each([-3_600_000, 3_600_000])(
  'moving the date by %d ms neither cuts a download nor spares a trickle',
  async (jump) => {
    const [download, trickle] = [begin(), begin()];
    await jest.advanceTimersByTimeAsync(0);
    jest.setSystemTime(Date.now() + jump);
    for (let count = 0; count < 7; count++) {
      await download.send('x'.repeat(2000), PATIENCE / 2);
      await trickle.send(' ');
    }
    expect([download.outcome.mock.calls, trickle.outcome.mock.calls]).toEqual([[], [['the request timed out']]]);
  },
);
