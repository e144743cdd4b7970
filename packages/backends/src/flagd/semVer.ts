const NUMBER = '(0|[1-9]\\d*)';
const IDENTIFIERS = '[\\da-z-]+(?:\\.[\\da-z-]+)*';
/** `1` and `1.2` are short for `1.0.0` and `1.2.0`; only a full version may have a pre-release or a build. */
const VERSION = `^v?${NUMBER}(?:\\.${NUMBER}(?:\\.${NUMBER}(?:-(${IDENTIFIERS}))?(?:\\+${IDENTIFIERS})?)?)?$`;

interface Version {
  release: string[];
  preRelease: string[];
}

const isNumeric = (identifier: string) => /^\d+$/.test(identifier);

function parse(version: unknown): Version | undefined {
  if (typeof version !== 'string' && typeof version !== 'number') return undefined;
  const [, major, minor = '0', patch = '0', suffix] = new RegExp(VERSION, 'i').exec(String(version)) ?? [];
  const preRelease = suffix?.split('.') ?? [];
  if (!major || preRelease.some((identifier) => /^0\d+$/.test(identifier))) return undefined;
  return { release: [major, minor, patch], preRelease };
}

/** Numbers come before words. They have no leading zeros and no size limit, so they compare by length first. */
function compareIdentifier(a: string, b: string): number {
  if (isNumeric(a) !== isNumeric(b)) return isNumeric(a) ? -1 : 1;
  if (isNumeric(a) && a.length !== b.length) return a.length - b.length;
  return a === b ? 0 : a < b ? -1 : 1;
}

function compareLists(a: string[], b: string[]): number {
  for (const [index, identifier] of a.entries()) {
    const other = b[index];
    const order = other === undefined ? 1 : compareIdentifier(identifier, other);
    if (order) return order;
  }
  return a.length - b.length;
}

function compare(a: Version, b: Version): number {
  const order = compareLists(a.release, b.release);
  if (order) return order;
  // A release comes after its pre-releases.
  if (!a.preRelease.length || !b.preRelease.length) return b.preRelease.length - a.preRelease.length;
  return compareLists(a.preRelease, b.preRelease);
}

/** flagd's `sem_ver`: `[version, operator, version]`. Anything invalid gives `null`. */
export function semVer(args: readonly unknown[]): boolean | null {
  const a = parse(args[0]);
  const b = parse(args[2]);
  if (args.length !== 3 || !a || !b) return null;
  const order = compare(a, b);
  const sameMajor = a.release[0] === b.release[0];
  switch (args[1]) {
    case '=':
      return order === 0;
    case '!=':
      return order !== 0;
    case '<':
      return order < 0;
    case '<=':
      return order <= 0;
    case '>':
      return order > 0;
    case '>=':
      return order >= 0;
    case '^':
      return sameMajor;
    case '~':
      return sameMajor && a.release[1] === b.release[1];
    default:
      return null;
  }
}
