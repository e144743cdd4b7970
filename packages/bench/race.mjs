import { isDeepStrictEqual } from 'node:util';
import { median } from './timing.mjs';

/**
 * Runs the contenders in turn, round after round, each round led by the next of them. A contender takes the round's
 * number and gives `{ time, answer }`; the answers of a round must be equal. For each contender this gives its last
 * result with the median `time`, and the median `ratio` of its time to the first contender's.
 */
export async function race(contenders, { rounds = 21, warmUp = 5 } = {}) {
  const names = Object.keys(contenders);
  const all = [];
  for (let round = 0; round < warmUp + rounds; round++) {
    const results = {};
    for (const turn of names.keys()) {
      const name = names[(round + turn) % names.length];
      results[name] = await contenders[name](round);
    }
    const dissenter = names.find((name) => !isDeepStrictEqual(results[name].answer, results[names[0]].answer));
    if (dissenter) throw new Error(`${dissenter} and ${names[0]} give different answers in round ${round}.`);
    if (round >= warmUp) all.push(results);
  }
  return names.map((name) => ({
    ...all.at(-1)[name],
    name,
    time: median(all.map((results) => results[name].time)),
    ratio: median(all.map((results) => results[name].time / results[names[0]].time)),
  }));
}
