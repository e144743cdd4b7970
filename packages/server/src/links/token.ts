import { decodeText, encodeText } from '../base64Url';

/** What an override link holds. */
export interface Link {
  overrides: Record<string, unknown>;
  /** In milliseconds since 1970. */
  expires: number;
}

/** A token is `<kind>.<the link as base64url JSON>.<seal>`. The seal covers all that comes before it. */
export interface Token {
  kind: string;
  body: string;
  seal: string;
}

export const PARAMETER = 'halyard';
/** The parameter's value that ends a link. */
export const OFF = 'off';
export const SIGNED = 's1';
export const UNSIGNED = 'u1';
/** In seconds. */
export const DEFAULT_LIFETIME = 7 * 24 * 60 * 60;
/** A token must fit a cookie, and an address that passes proxies. */
const MAX_LENGTH = 3000;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && !!value && !Array.isArray(value);

export const toBody = (kind: string, link: Link) => `${kind}.${encodeText(JSON.stringify(link))}`;

/** The address with this value of the parameter. The rest of its query stays as it is spelled. */
export function withParameter(address: string | URL, value: string | undefined): string {
  const url = new URL(address);
  const others = url.search.split(/^\?|&/).filter((pair) => pair && pair.split('=', 1)[0] !== PARAMETER);
  url.search = [...others, ...(value ? [`${PARAMETER}=${value}`] : [])].join('&');
  return url.href;
}

// Few addresses have the parameter, and parsing each would slow every request.
export const parameterOf = (address: string) =>
  address.includes(`${PARAMETER}=`) ? new URL(address).searchParams.get(PARAMETER) : null;

/** The address without the parameter, for all that is kept or shown. */
export const withoutToken = (address: string) =>
  parameterOf(address) === null ? address : withParameter(address, undefined);

export function toAddress(address: string | URL, body: string, seal: string): string {
  const token = `${body}.${seal}`;
  if (token.length <= MAX_LENGTH) return withParameter(address, token);
  throw new RangeError(
    `The overrides need ${token.length} characters, and a link holds ${MAX_LENGTH}. Override fewer or smaller values.`,
  );
}

/** Throws the reason if the text is no token. */
export function splitToken(text: string): Token {
  if (text.length > MAX_LENGTH) throw new Error('it is too long');
  const [, body, kind, seal] = /^((\w+)\.[\w-]+)\.([\w-]+)$/.exec(text) ?? [];
  if (!body || !kind || !seal) throw new Error('it is damaged');
  return { kind, body, seal };
}

function parse(text: string): Partial<Link> {
  try {
    return { ...(JSON.parse(decodeText(text)) as object) };
  } catch {
    return {};
  }
}

export const whyIgnored = (reason: unknown) => `An override link is ignored: ${(reason as Error).message}.`;

/** The link of a token whose seal was checked. Throws the reason if it is of no use. */
export function openToken({ kind, body }: Token): Link {
  const { overrides, expires } = parse(body.slice(kind.length + 1));
  if (!isRecord(overrides) || typeof expires !== 'number') throw new Error('it is damaged');
  if (expires <= Date.now()) throw new Error('it has expired');
  return { overrides, expires };
}
