import { createClient, localFlags, type ClientOptions, type FlagInput } from 'halyard-flags';

/** A flag whose experiment gives everyone this variation. */
export const trial = (winner: 'a' | 'b') => ({
  defaultValue: 'none',
  rules: [{ key: 'trial', variations: ['a', 'b'], weights: winner === 'a' ? [1, 0] : [0, 1] }],
});

export function connect(options: ClientOptions) {
  const client = createClient({ context: { id: 'u1' }, storage: false, ...options });
  const exposures: string[] = [];
  client.on('exposure', ({ result }) => exposures.push(`${result.hashValue} ${result.value}`));
  afterTest.push(client.close);
  return { client, exposures };
}

export function local(flags: FlagInput, options?: ClientOptions) {
  const backend = localFlags(flags);
  return { update: backend.update, ...connect({ backend, ...options }) };
}

export { subscriptions } from '../../../test-support/subscriptions';

const afterTest: (() => unknown)[] = [];

// Vue reports mismatches and misuse on the console, so a test passes only while that stays quiet.
beforeEach(() => {
  jest.spyOn(console, 'info').mockImplementation();
  for (const level of ['warn', 'error'] as const) jest.spyOn(console, level).mockImplementation().mockClear();
});

afterEach(async () => {
  for (const task of afterTest.splice(0)) await task();
  expect(console.warn).not.toHaveBeenCalled();
  expect(console.error).not.toHaveBeenCalled();
});
