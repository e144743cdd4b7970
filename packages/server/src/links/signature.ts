import type { Flags } from 'halyard-flags';
import { isSame, signText } from '../signing';
import { DEFAULT_LIFETIME, isRecord, openToken, SIGNED, toAddress, toBody, type Link, type Token } from './token';

/** Options of `signLink`. */
export interface SignLinkOptions {
  /** The values to show, by flag. */
  overrides: { readonly [K in keyof Flags]?: Flags[K] | null };
  /** The server's `links.secret`. */
  secret: string;
  /** In seconds. Default: 7 days. */
  expiresIn?: number | undefined;
}

/** Whoever holds one link can guess at its secret offline. */
const MIN_SECRET = 16;

export function checkSecret(secret: unknown) {
  if (typeof secret === 'string' && secret.length >= MIN_SECRET) return;
  throw new TypeError(`The secret of override links needs ${MIN_SECRET} characters or more. Use random ones.`);
}

/** The prefix keeps a secret that also signs other things, such as sessions, from vouching for a link. */
const sign = (body: string, secret: string) => signText(`halyard-link.${body}`, secret);

/** The address as a link that shows these values on a server with the same secret, until it expires. */
export function signLink(
  address: string | URL,
  { overrides, secret, expiresIn = DEFAULT_LIFETIME }: SignLinkOptions,
): string {
  checkSecret(secret);
  if (!isRecord(overrides)) throw new TypeError('`overrides` must be an object of flag values.');
  const expires = Date.now() + expiresIn * 1000;
  if (!(expiresIn > 0 && new Date(expires).getTime())) throw new TypeError('`expiresIn` must be a number of seconds.');
  const body = toBody(SIGNED, { overrides, expires });
  return toAddress(address, body, sign(body, secret));
}

/** Throws the reason if the token is of no use. */
export function openSigned(token: Token, secret: string): Link {
  if (!isSame(sign(token.body, secret), token.seal)) throw new Error('its signature does not match');
  return openToken(token);
}
