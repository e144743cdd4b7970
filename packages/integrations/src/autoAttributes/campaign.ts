/** GrowthBook's key and format, so that a session's campaign survives the move. */
const KEY = 'utm_params';
const PARTS = ['Source', 'Medium', 'Campaign', 'Term', 'Content'];

export type Campaign = Record<string, string>;

function stored(): Record<string, unknown> | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

/** Each `utm_` parameter from the address, or else as it was last seen in this page or this session. */
export function readCampaign(last: Campaign): Campaign {
  const query = new URLSearchParams(location.search);
  const known = { ...stored(), ...last };
  return Object.fromEntries(
    PARTS.flatMap((part) => {
      const value = query.get(`utm_${part.toLowerCase()}`) ?? known[`utm${part}`];
      return typeof value === 'string' ? [[`utm${part}`, value]] : [];
    }),
  );
}

export function storeCampaign(campaign: Campaign) {
  try {
    if (Object.keys(campaign).length) sessionStorage.setItem(KEY, JSON.stringify(campaign));
  } catch {
    // Without storage the campaign lasts as long as the page.
  }
}
