import { createClient, type ClientOptions, type FlagClient } from 'halyard-flags';
import { useFeatureValue, type UseFeatureOptions } from 'halyard-flags/react';
import { useImperativeHandle, useRef } from 'react';

/** A flag whose experiment gives everyone the variation with this index. */
export const trial = (winner: 0 | 1, key = 'trial') => ({
  defaultValue: 'none',
  rules: [{ key, variations: ['a', 'b'], weights: winner ? [0, 1] : [1, 0] }],
});

export const byUser = (...ids: string[]) => ({
  defaultValue: 'nobody',
  rules: ids.map((id) => ({ condition: { id }, force: id })),
});

/** Makes each test fail if React writes to the console, and closes its clients. Returns their factory. */
export function setUp() {
  const clients: FlagClient[] = [];
  let consoleError: jest.SpyInstance;
  beforeEach(() => void (consoleError = jest.spyOn(console, 'error').mockImplementation()));
  afterEach(async () => {
    // Closing wakes what is still suspended, of which React warns outside `act`.
    const calls = [...consoleError.mock.calls];
    for (const client of clients.splice(0)) await client.close();
    consoleError.mockRestore();
    expect(calls).toEqual([]);
  });

  return (options: ClientOptions = {}) => {
    const logger = { debug() {}, error: jest.fn() };
    const client = createClient({ context: { id: 'u1' }, storage: false, timeout: 60_000, logger, ...options });
    const exposures: string[] = [];
    client.on('exposure', ({ result }) => exposures.push(`${result.hashValue} ${result.value}`));
    clients.push(client);
    return { client, exposures, logger };
  };
}

/** Shows a flag's text, and adds each new value that it commits to `commits`. */
export function Value({ flag, commits, ...options }: { flag: string; commits?: string[] } & UseFeatureOptions) {
  const value = useFeatureValue(flag, 'fallback', options);
  // A layout effect that React 18 accepts on a server.
  useImperativeHandle(useRef(undefined), () => void commits?.push(value), [commits, value]);
  return <span>{value}</span>;
}
