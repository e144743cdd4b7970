// What every page of the browser's benchmarks shares: the readers' flags, the payloads, and the timing.
import { createClient, localFlags } from 'halyard-flags';
import { median } from '../timing.mjs';
import { flagKey, payloadOf, times, usersOf } from '../workload.mjs';

const FLAGS = 200;
const READERS = 1000;
const UPDATES_A_ROUND = 20;
const MOUNTS_A_ROUND = 5;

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

const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(null);
  });

/**
 * Gives the rounds of the contender that the page's address names. Calling a contender, which is not timed, makes a new
 * source of flags. It gives `mount(element)`, which renders the readers, each a `<p>` around a `<span>`, and gives the
 * undo; `prepare(edition)`, which is not timed either; and `apply(prepared)`.
 */
export function stage(contenders) {
  const create = contenders[decodeURIComponent(location.hash.slice(1))];
  const newElement = () => root.appendChild(Object.assign(document.createElement('div'), { id: 'readers' }));
  let mounted;
  let edition = 0;

  async function mountRound() {
    const durations = [];
    let answer;
    while (durations.length < MOUNTS_A_ROUND) {
      const { mount } = await create();
      // Layout costs every contender the same, so it is left out.
      const element = Object.assign(newElement(), { hidden: true });
      await nextFrame();
      renders = 0;
      const start = performance.now();
      const unmount = await mount(element);
      // What a library puts off until after the render counts too.
      await nextTask();
      await nextTask();
      durations.push(performance.now() - start);
      answer = element.textContent;
      unmount();
      element.remove();
    }
    return { time: median(durations), renders, answer };
  }

  async function updateRound() {
    if (!mounted) await (mounted = await create()).mount(newElement());
    const durations = [];
    while (durations.length < UPDATES_A_ROUND) {
      const prepared = mounted.prepare(++edition);
      await nextFrame();
      const shown = shownAt(edition);
      renders = 0;
      const start = performance.now();
      mounted.apply(prepared);
      durations.push((await shown) - start);
    }
    await nextFrame();
    return { time: median(durations), renders, answer: root.textContent };
  }

  return { mount: mountRound, update: updateRound };
}
