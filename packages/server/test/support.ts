import { localFlags } from 'halyard-flags';
import { createFlagServer } from 'halyard-flags/server';

export const FLAGS = {
  banner: false,
  button: { defaultValue: 'plain', rules: [{ key: 'button-test', variations: ['red', 'blue'] }] },
  staff: { defaultValue: false, rules: [{ key: 'staff-test', variations: [false, true], weights: [1, 0] }] },
};

/** A server that keeps its exposures and its log. */
export function serve(options = {}) {
  const exposures = [];
  const logger = { debug: jest.fn(), error: jest.fn() };
  const setup = (client) => client.on('exposure', (exposure) => exposures.push(exposure));
  return { server: createFlagServer({ backend: localFlags(FLAGS), logger, setup, ...options }), exposures, logger };
}

export const get = (path = '/', cookie = '') =>
  new Request(new URL(path, 'https://shop.test'), { headers: { cookie } });

/** The `Cookie` header that follows these `Set-Cookie` headers. */
export const cookiesOf = (headers) => headers.map((header) => header.split(';')[0]).join('; ');
