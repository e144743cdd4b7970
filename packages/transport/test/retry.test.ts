import { backOff, retryTime } from '../src/retry';

// The fake clock for waits begins at 0.
beforeEach(() => jest.useFakeTimers({ now: Date.UTC(2030, 0, 1) }));
afterEach(() => jest.useRealTimers());

test.each([
  [{ 'retry-after': '120' }, 120_000],
  [{ 'retry-after': '0' }, 0],
  [{ 'retry-after': 'Tue, 01 Jan 2030 00:00:30 GMT' }, 30_000],
  [{ 'retry-after': '2030-01-01T00:00:45Z' }, 45_000],
  [{ 'retry-after': '2099-01-01T00:00:00Z' }, 3_600_000],
  [{ 'retry-after': 'Wed, 01 Jan 2020 00:00:30 GMT', date: 'Wed, 01 Jan 2020 00:00:00 GMT' }, 30_000],
  [{ 'retry-after': '' }, 0],
  [{ 'retry-after': 'soon' }, 0],
  [{}, 0],
])('%j names the time %d', (headers, time) => expect(retryTime(new Headers(headers))).toBe(time));

test.each([
  [0, {}, 500, 1000],
  [2, {}, 1125, 2250],
  [5000, {}, 15_000, 30_000],
  [0, { final: true }, 1000, 2000],
  [2, { final: true }, 16_000, 32_000],
  [5000, { final: true }, 150_000, 300_000],
  [0, { retryAt: 60_000 }, 60_000, 60_500],
])('after %d retries and %j the wait is spread from %d to %d ms', (retries, failure, least, most) => {
  const random = jest.spyOn(Math, 'random').mockReturnValueOnce(0).mockReturnValueOnce(1);
  expect([backOff(retries, failure), backOff(retries, failure)]).toEqual([least, most]);
  random.mockRestore();
});
