import type { Exposure } from './options';

const REMEMBERED = 5000;

type Tree = Map<string | number, Tree | undefined>;

const branch = (tree: Tree, name: string | number) => tree.get(name) ?? tree.set(name, new Map()).get(name)!;

/** The units that were shown this variation. Joining the names into one key would cost more than evaluating. */
function unitsIn(tree: Tree, { experiment, result }: Exposure) {
  // A backend that knows only the user's own variation tells it from others by `key`.
  const variation = experiment.variations?.length === 1 ? result.key : result.variationId;
  return branch(branch(branch(tree, experiment.key), result.hashAttribute), variation);
}

/** Makes a test of whether an exposure is new. It remembers two generations, and drops the older one whole. */
export function createFirstTimeTest() {
  let older: Tree = new Map();
  let newer: Tree = new Map();
  let count = 0;
  return (exposure: Exposure) => {
    const unit = `${exposure.result.hashValue}`;
    const units = unitsIn(newer, exposure);
    if (units.has(unit) || unitsIn(older, exposure).has(unit)) return false;
    units.set(unit, undefined);
    if (++count % REMEMBERED === 0) [older, newer] = [newer, new Map()];
    return true;
  };
}
