import { DEFAULT_LIFETIME, openToken, toAddress, toBody, UNSIGNED, type Link, type Token } from './token';

/** FNV-1a. It shows damage on the way, as by a mail program; it stops no forger. */
function checksum(text: string) {
  let hash = 0x811c9dc5;
  for (const character of text) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** A link that needs no secret. Throws if the overrides do not fit. */
export function unsignedLink(address: string, overrides: Link['overrides']): string {
  const body = toBody(UNSIGNED, { overrides, expires: Date.now() + DEFAULT_LIFETIME * 1000 });
  return toAddress(address, body, checksum(body));
}

/** Throws the reason if the token is of no use. */
export function openUnsigned(token: Token): Link {
  if (token.kind !== UNSIGNED) throw new Error('only a server with its secret can check it');
  if (token.seal !== checksum(token.body)) throw new Error('it is damaged');
  return openToken(token);
}
