/** Rewrites a version so that comparing the texts compares the versions. Build metadata does not count. */
export function sortableVersion(version: unknown): string {
  const text = (typeof version === 'string' || typeof version === 'number') && `${version}`;
  const parts = (text || '0').replace(/^v|\+.*/gs, '').split(/[-.]/);
  // A release comes after its pre-releases, and no printable character comes after `~`.
  if (parts.length === 3) parts.push('~');
  return parts.map((part) => (/^\d+$/.test(part) ? part.padStart(5) : part)).join('-');
}

/** `sortableVersion` for attributes. Flag after flag asks about the same one, so the last answer is kept. */
export function rememberingVersion(): typeof sortableVersion {
  let last: unknown;
  let answer = sortableVersion(last);
  return (version) => (version === last ? answer : (answer = sortableVersion((last = version))));
}
