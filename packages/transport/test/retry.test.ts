import { backOff, parseRetryAfter } from '../src/retry';

const NOW = Date.UTC(2030, 0, 1);

beforeEach(() => jest.useFakeTimers({ now: NOW }));
afterEach(() => jest.useRealTimers());

test.each([
  ['120', 120_000],
  ['0', 0],
  ['Tue, 01 Jan 2030 00:00:30 GMT', 30_000],
  ['2030-01-01T00:00:45Z', 45_000],
  ['2099-01-01T00:00:00Z', 3_600_000],
])('Retry-After: %s is %d ms away', (header, delay) => expect(parseRetryAfter(header)).toBe(NOW + delay));

test.each([null, '', 'soon'])('Retry-After: %j names no time', (header) => expect(parseRetryAfter(header)).toBe(0));

test.each([
  [0, {}, 500, 1000],
  [2, {}, 1125, 2250],
  [5000, {}, 15_000, 30_000],
  [0, { final: true }, 1000, 2000],
  [2, { final: true }, 16_000, 32_000],
  [5000, { final: true }, 150_000, 300_000],
  [0, { retryAt: NOW + 60_000 }, 60_000, 60_500],
])('after %d retries and %j the wait is spread from %d to %d ms', (retries, failure, least, most) => {
  const random = jest.spyOn(Math, 'random').mockReturnValueOnce(0).mockReturnValueOnce(1);
  expect([backOff(retries, failure), backOff(retries, failure)]).toEqual([least, most]);
  random.mockRestore();
});
