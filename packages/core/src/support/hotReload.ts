interface Loaded {
  version: string;
  stops: (() => void)[];
}

const MODULES = /* @__PURE__ */ Symbol.for('halyard.modules');

/**
 * Stops the clients that an earlier version of the running module has made. Vite loads an edited module again as
 * `<address>?t=<time>` and tells the old one nothing, so its clients would keep their streams open. While a module
 * loads, the last frame of the stack has its address.
 */
export function stopOnHotReload(stop: () => void) {
  if (!globalThis.document?.querySelector('script[src*="@vite/client"]')) return;
  const frame = new Error().stack?.trim().split('\n').at(-1) ?? '';
  const [, address, query = ''] = /(https?:[^\s?]+?)(\?\S*)?:\d+:\d+\)?$/.exec(frame) ?? [];
  if (!address) return;
  const modules = ((globalThis as { [MODULES]?: Map<string, Loaded> })[MODULES] ??= new Map<string, Loaded>());
  const version = new URLSearchParams(query).get('t') ?? '';
  const earlier = modules.get(address);
  if (earlier?.version === version) return void earlier.stops.push(stop);
  earlier?.stops.forEach((stopEarlier) => stopEarlier());
  modules.set(address, { version, stops: [stop] });
}
