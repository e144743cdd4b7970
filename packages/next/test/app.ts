import { localFlags } from 'halyard-flags';
import { createFlags, type NextFlagsOptions } from 'halyard-flags/next';
import { NextRequest } from 'next/server';

export const SECRET = 'sixteen or more characters';
export const ID_COOKIE = 'halyard%3Av1%3Aanonymous-id';

export const experiment = (...variations: unknown[]) => ({ defaultValue: variations[0], rules: [{ variations }] });

/** An app's server half, with a client of its own and a log that can be read. */
export function createApp(flags: Record<string, unknown>, options: Partial<NextFlagsOptions> = {}) {
  const backend = localFlags(flags);
  const logged: string[] = [];
  const logger = { debug() {}, error: (...parts: unknown[]) => void logged.push(parts.join(' ')) };
  return { ...createFlags({ backend, logger, name: crypto.randomUUID(), ...options }), backend, logged };
}

export function requestFor(path: string, id?: string, headers: Record<string, string> = {}, nextConfig?: object) {
  const cookie = id ? { cookie: `${ID_COOKIE}=${id}` } : undefined;
  return new NextRequest(`https://shop.test${path}`, { headers: { ...cookie, ...headers }, nextConfig });
}

export const event = {} as never;
export const rewriteOf = (response: Response) => response.headers.get('x-middleware-rewrite');
