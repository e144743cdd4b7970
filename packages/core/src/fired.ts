import type { Exposure } from './options';

const REMEMBERED = 5000;

/** Units by attribute, variation and experiment. Joining those into one key would cost more than evaluating. */
type Tree = Map<string | number, Tree | undefined>;

const branch = (tree: Tree, name: string | number) => tree.get(name) ?? tree.set(name, new Map()).get(name)!;

/** Makes a test of whether an exposure is new. It remembers two generations, and drops the older one whole. */
export function createFirstTimeTest() {
  let older: Tree = new Map();
  let newer: Tree = new Map();
  let count = 0;
  return ({ experiment, result }: Exposure) => {
    // A backend that knows only the user's own variation tells it from others by `key`.
    const variation = experiment.variations?.length === 1 ? result.key : result.variationId;
    const unit = `${result.hashValue}`;
    const units = branch(branch(branch(newer, result.hashAttribute), variation), experiment.key);
    if (units.has(unit) || older.get(result.hashAttribute)?.get(variation)?.get(experiment.key)?.has(unit))
      return false;
    units.set(unit, undefined);
    if (++count % REMEMBERED === 0) [older, newer] = [newer, new Map() as Tree];
    return true;
  };
}
