import type { Body } from '../http';

/** Many flags may share one anchor, but aliases of aliases must not grow a small file without bound. */
const MAX_ALIASES = 10_000;

/** The address's extension decides, since stores often send a wrong media type. */
export function isYaml(url: string, mediaType: Body['type']): boolean {
  const extension = /^[^?#]*\.(json|ya?ml)(?:[?#]|$)/i.exec(url)?.[1];
  return /ya?ml/i.test(extension ?? mediaType ?? '');
}

/** The parser is several times the size of this entry, so only those who need it load it. */
export async function parseYaml(text: string): Promise<unknown> {
  const { parse } = await import('yaml');
  return parse(text, { merge: true, maxAliasCount: MAX_ALIASES, logLevel: 'error' }) as unknown;
}
