// The attributes that GrowthBook's `autoAttributesPlugin` takes from a page, under its names.

/** Each browser's user agent also names those that follow it. */
const BROWSERS = { Edg: 'edge', Chrome: 'chrome', Firefox: 'firefox', Safari: 'safari' };

export function pageAttributes() {
  const { href, pathname, host, search } = location;
  const { userAgent } = navigator;
  return {
    url: href,
    path: pathname,
    host,
    query: search,
    pageTitle: document.title,
    browser: Object.entries(BROWSERS).find(([mark]) => userAgent.includes(mark))?.[1] ?? 'unknown',
    deviceType: userAgent.includes('Mobi') ? 'mobile' : 'desktop',
  };
}

/** The plain variables of Tag Manager's data layer: none of an event, of a `gtag` call or of Tag Manager's own. */
export function dataLayerVariables(): Record<string, unknown> {
  const { dataLayer } = globalThis as { dataLayer?: unknown };
  const variables = (Array.isArray(dataLayer) ? (dataLayer as unknown[]) : [])
    .flatMap((item) =>
      item && typeof item === 'object' && !('length' in item || 'event' in item) ? Object.entries(item) : [],
    )
    .filter(([name, value]) => !name.startsWith('gtm') && ['string', 'number', 'boolean'].includes(typeof value));
  return Object.fromEntries(variables);
}
