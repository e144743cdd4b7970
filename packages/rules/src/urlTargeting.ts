import type { Experiment } from './payload';

type UrlPattern = NonNullable<Experiment['urlPatterns']>[number];

/** Takes the place of `*` while a pattern is parsed as a URL, since not every parser allows that in a host. */
const WILDCARD = '_____';

/** Whether a text fits a pattern with wildcards, ignoring case. Each part takes its first place, so it is one pass. */
function fits(text: string, glob: string): boolean {
  const [first, ...parts] = glob.toLowerCase().split(WILDCARD) as [string, ...string[]];
  const last = parts.pop();
  text = text.toLowerCase();
  if (last === undefined) return text === first;
  let end = first.length;
  for (const part of parts) {
    const start = text.indexOf(part, end);
    if (start < 0) return false;
    end = start + part.length;
  }
  return text.startsWith(first) && text.slice(end).endsWith(last);
}

/** A slash at either end of a path is optional. */
function fitsPath(path: string, glob: string): boolean {
  const bare = glob.replace(/^\/|\/$/g, '');
  return [bare, `/${bare}`, `${bare}/`, `/${bare}/`].some((form) => fits(path, form));
}

/** Host and path must fit, and so must the fragment and the query parameters that the pattern has. */
function matchesSimple(url: URL, pattern: string): boolean {
  const startsWithHost = /^[^:/?]*\./.test(pattern);
  const wanted = new URL((startsWithHost ? 'https://' : '') + pattern.replaceAll('*', WILDCARD), `https://${WILDCARD}`);
  return (
    fits(url.host, wanted.host) &&
    fitsPath(url.pathname, wanted.pathname) &&
    (!wanted.hash || fits(url.hash, wanted.hash)) &&
    [...wanted.searchParams].every(([name, value]) => fits(url.searchParams.get(name) ?? '', value))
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
