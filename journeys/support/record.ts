// What a page has shown and reported, and the two rules that this must obey throughout every test.
export type Entry =
  /** The page's content after a change. `user` is whom the app shows as signed in, and `session` whom the cookie names. */
  | { kind: 'frame'; user?: string; session?: string; values: string[] }
  | { kind: 'effect'; user?: string; values: string[] }
  | { kind: 'exposure'; experiment: string; value: string; unit: string }
  | { kind: 'error'; message: string };

type Frame = Extract<Entry, { kind: 'frame' }>;

export const entriesIn = (lines: string[]): Entry[] =>
  lines.flatMap((line) => (line.startsWith('journey ') ? [JSON.parse(line.slice('journey '.length))] : []));

export const ofKind = <Kind extends Entry['kind']>(entries: Entry[], kind: Kind) =>
  entries.filter((entry): entry is Extract<Entry, { kind: Kind }> => entry.kind === kind);

/** Runs in each page before its own scripts, and logs a frame whenever the user or a flag's value changes in the DOM. */
export function observePage() {
  let last = '';
  new MutationObserver(() => {
    const user = document.getElementById('user')?.textContent || undefined;
    const values = [...document.querySelectorAll('p[id]:not(#user)')].map((element) => element.textContent);
    const content = JSON.stringify([user, values]);
    if (content === last) return;
    last = content;
    const session = /(?:^|; )session=(\w+)/.exec(document.cookie)?.[1];
    console.info(`journey ${JSON.stringify({ kind: 'frame', user, session, values })}`);
  }).observe(document, { subtree: true, childList: true, characterData: true });
}

/** The user whom a flag's value is for. A visitor's values belong to nobody. */
export const ownerOf = (value: string) => /^(ann|bob)-/.exec(value)?.[1];

/**
 * The frames and effects of one page that have a value of a user who has left. A user has left once the session is no
 * longer hers, except for as long as the app itself has not stopped showing her as signed in.
 */
export function leaksIn(entries: Entry[]) {
  let previous: Frame | undefined;
  return entries.filter((entry) => {
    if (entry.kind !== 'frame' && entry.kind !== 'effect') return false;
    const isFrame = entry.kind === 'frame';
    const session = isFrame ? entry.session : previous?.session;
    const stillShown = !isFrame || previous?.user === entry.user ? entry.user : undefined;
    if (isFrame) previous = entry;
    return entry.values.map(ownerOf).some((owner) => owner && owner !== session && owner !== stillShown);
  });
}

const isVariation = (value: string) => /-[ab]$|^(newest|cheapest|discount|upgrade)$/.test(value);

/** The experiments' variations that have been in the page, sorted. */
export const variationsShown = (entries: Entry[]) =>
  [...new Set(ofKind(entries, 'frame').flatMap(({ values }) => values.filter(isVariation)))].sort();

export const variationsCounted = (entries: Entry[]) =>
  [...new Set(ofKind(entries, 'exposure').map(({ value }) => value))].sort();

/** The exposures that repeat an earlier one. */
export function repeatsIn(entries: Entry[]) {
  const exposures = ofKind(entries, 'exposure').map((exposure) => JSON.stringify(exposure));
  return exposures.filter((exposure, index) => exposures.indexOf(exposure) < index);
}
