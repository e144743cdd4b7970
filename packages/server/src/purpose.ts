/** Why a request is made, if it is not to show a page to a person now. */
export type Purpose = 'prefetch' | 'crawler';

const PREFETCH_HEADERS = ['sec-purpose', 'purpose', 'x-purpose', 'x-moz'];

// Lists such as isbot's take headless browsers, curl and mobile apps' HTTP clients for crawlers, and those must count.
// "Cubot" is a make of phone.
const CRAWLER =
  /(?<!cu)bot\b|crawl|spider|slurp|\+https?:|google(other|-)|-google|facebookexternalhit|meta-external|bingpreview|ia_archiver|^whatsapp\/|skypeuripreview|embedly|chatgpt-user|chrome-lighthouse/i;

export function purposeOf({ headers }: Request): Purpose | undefined {
  if (CRAWLER.test(headers.get('user-agent') ?? '')) return 'crawler';
  const isPrefetch =
    headers.has('next-router-prefetch') ||
    PREFETCH_HEADERS.some((name) => /prefetch|prerender|preview/i.test(headers.get(name) ?? ''));
  return isPrefetch ? 'prefetch' : undefined;
}
