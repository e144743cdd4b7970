import type { RequestOptions } from '../contract/request';
import { findCookie, parseCookies } from './cookieText';

/** @internal */
export const OVERRIDES_COOKIE = 'halyard_overrides_v1';

/**
 * As the `overrides` option, lets `forContext` readers take the overrides that the Playwright helpers put into a
 * cookie. Any visitor can set that cookie, so turn this on for test deployments only.
 */
export function cookieOverrides({ cookies }: RequestOptions): unknown {
  const text = findCookie(parseCookies(cookies), OVERRIDES_COOKIE);
  try {
    return text ? JSON.parse(text) : undefined;
  } catch {
    throw new Error(`The cookie ${OVERRIDES_COOKIE} is ignored: it holds no JSON.`);
  }
}
