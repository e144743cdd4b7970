/** A browser's cookies for one host. A cookie for the host and one for its domain are two, and the older is sent first. */
export function cookieJar(...pairs: string[]) {
  const cookies = new Map(pairs.map((pair) => [`${pair.split('=', 1)[0]};`, pair]));
  return {
    keep(header: string) {
      const pair = header.split(';', 1)[0];
      const slot = `${pair.split('=', 1)[0]};${/Domain=([^;]*)/.exec(header)?.[1] ?? ''}`;
      if (header.includes('Max-Age=0')) cookies.delete(slot);
      else cookies.set(slot, pair);
    },
    header: () => [...cookies.values()].join('; '),
    /** Each cookie as `<name>;<domain>`. */
    slots: () => [...cookies.keys()],
  };
}
