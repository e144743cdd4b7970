import { createClient, localFlags, type ClientOptions, type FlagInput } from 'halyard-flags';
import { manualBackend } from '../../../test-support/manualBackend';

/** A flag whose experiment gives everyone `b`. */
export const trial = { defaultValue: 'none', rules: [{ key: 'trial', variations: ['a', 'b'], weights: [0, 1] }] };
export const forPro = { defaultValue: false, rules: [{ condition: { plan: 'pro' }, force: true }] };

export function connect<B extends ClientOptions['backend']>(backend: B, options?: ClientOptions) {
  const logger = { debug() {}, error: jest.fn() };
  const client = createClient({ backend, context: { id: 'u1' }, storage: false, logger, ...options });
  const exposures: string[] = [];
  client.on('exposure', ({ result }) => exposures.push(`${result.hashValue} ${result.value}`));
  return { backend, client, exposures, logger };
}

export const local = (flags: FlagInput, options?: ClientOptions) => connect(localFlags(flags), options);
export const manual = (options?: ClientOptions) => connect(manualBackend(), options);
export const remote = (options?: ClientOptions) => connect(manualBackend({ remote: true }), options);

export { subscriptions } from '../../../test-support/subscriptions';
