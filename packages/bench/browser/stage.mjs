// What every page of the update benchmark shares: the readers' flags, the payloads, and the timing.
import { createClient, localFlags } from 'halyard-flags';
import { median } from '../timing.mjs';
import { flagKey, payloadOf, times, usersOf } from '../workload.mjs';

const FLAGS = 200;
const READERS = 1000;
const UPDATES_A_ROUND = 20;

export const [user] = usersOf(1);
export const CHANGING = flagKey(0);
export const root = document.getElementById('app');

/** A whole new payload, in which one flag's value is the edition's own. */
export function payloadFor(edition) {
  const payload = payloadOf(FLAGS);
  payload.features[CHANGING].defaultValue = `edition ${edition}`;
  return JSON.parse(JSON.stringify(payload));
}

/** The user's values, for contenders that evaluate nothing. A flag whose prerequisite fails is off. */
export function valuesFor(edition) {
  const client = createClient({ backend: localFlags(payloadFor(edition)), context: user });
  return Object.fromEntries(client.keys().map((key) => [key, client.peek(key).value ?? false]));
}

const FALLBACKS = { boolean: false, string: '', number: 0, object: {} };
const values = valuesFor(0);

/** Each flag has five readers, whose fallback is of its type. */
export const readers = times(READERS, (index) => {
  const flag = flagKey(index % FLAGS);
  return { flag, fallback: FALLBACKS[typeof values[flag]] };
});

let renders = 0;

/** Counts a reader's render, and gives its text. */
export function show(value) {
  renders++;
  return JSON.stringify(value);
}

const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/** Resolves with the time when the changing flag's last reader shows the edition. */
function shownAt(edition) {
  const last = root.querySelectorAll('span')[READERS - FLAGS].parentElement;
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      const now = performance.now();
      if (!last.textContent.includes(`"edition ${edition}"`)) return;
      observer.disconnect();
      resolve(now);
    });
    observer.observe(last, { subtree: true, childList: true, characterData: true });
  });
}

/**
 * Mounts the contender that the page's address names. A contender renders the readers, each a `<p>` around a `<span>`,
 * and gives `prepare(edition)`, which is not timed, and `apply(prepared)`, which is. Returns a function that runs a round.
 */
export function stage(contenders) {
  const mounted = contenders[decodeURIComponent(location.hash.slice(1))]();
  let edition = 0;
  return async () => {
    const { prepare, apply } = await mounted;
    const durations = [];
    while (durations.length < UPDATES_A_ROUND) {
      const prepared = prepare(++edition);
      await nextFrame();
      const shown = shownAt(edition);
      renders = 0;
      const start = performance.now();
      apply(prepared);
      durations.push((await shown) - start);
    }
    await nextFrame();
    return { time: median(durations), renders, answer: root.textContent };
  };
}
