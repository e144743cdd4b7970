import type { Experiment } from './payload';

type UrlPattern = NonNullable<Experiment['urlPatterns']>[number];

/** Takes the place of `*` while a pattern is parsed as a URL, since not every parser allows that in a host. */
const WILDCARD = '_____';

const toRegexSource = (glob: string) => glob.replace(/[$(-+.?[-^{-}]/g, '\\$&').replaceAll(WILDCARD, '.*');

const fits = (text: string, source: string) => new RegExp(`^${source}$`, 'i').test(text);

/** Host and path must fit, and so must the fragment and the query parameters that the pattern has. */
function matchesSimple(url: URL, pattern: string): boolean {
  const startsWithHost = /^[^:/?]*\./.test(pattern);
  const wanted = new URL((startsWithHost ? 'https://' : '') + pattern.replaceAll('*', WILDCARD), `https://${WILDCARD}`);
  return (
    fits(url.host, toRegexSource(wanted.host)) &&
    fits(url.pathname, `/?${toRegexSource(wanted.pathname.replace(/^\/|\/$/g, ''))}/?`) &&
    (!wanted.hash || fits(url.hash, toRegexSource(wanted.hash))) &&
    [...wanted.searchParams].every(([name, value]) => fits(url.searchParams.get(name) ?? '', toRegexSource(value)))
  );
}

function matches(address: string, { type, pattern }: UrlPattern): boolean {
  try {
    const url = new URL(address, 'https://_');
    if (type === 'simple') return matchesSimple(url, pattern);
    if (type !== 'regex' || typeof pattern !== 'string') return false;
    const regex = new RegExp(pattern);
    return regex.test(url.href) || regex.test(url.href.slice(url.origin.length));
  } catch {
    return false;
  }
}

/** No excluding pattern may match, and one of the including patterns must, if there are any. */
export function isUrlTargeted(address: string, patterns: readonly UrlPattern[]): boolean {
  const including = patterns.filter(({ include }) => include !== false);
  return (
    patterns.length > 0 &&
    !patterns.some((pattern) => pattern.include === false && matches(address, pattern)) &&
    (!including.length || including.some((pattern) => matches(address, pattern)))
  );
}

/** The older `url` field: a regular expression for the whole address or for its path. */
export const matchesUrl = (address: string, regex: RegExp): boolean =>
  !!address && [address, address.replace(/^(https?:\/\/)?([^/]*(?=\/))?/, '')].some((text) => text.search(regex) >= 0);
