import { flagPath, type FlagFile } from '../file/flagFile';
import { prerequisitesOf } from '../file/flagParts';
import { suggest } from '../suggest';
import { quote } from '../text';
import type { Finding } from './finding';

const MAX_CYCLE_SHOWN = 8;

function showCycle(keys: string[]) {
  const names = keys.slice(0, MAX_CYCLE_SHOWN).map((key) => quote(key));
  return [...names, ...(keys.length > MAX_CYCLE_SHOWN ? ['…'] : []), names[0]].join(' → ');
}

/** Finds prerequisites that are missing or cyclic. The search keeps its own stack, as chains may be long. */
export function* checkPrerequisites(file: FlagFile): Generator<Finding> {
  const { features } = file.payload;
  const keys = Object.keys(features);
  /** A flag's position on the stack, and -1 once it is done. */
  const positions = new Map<string, number>();
  const stack: { key: string; parents: Iterator<ReturnType<typeof prerequisitesOf>[number], undefined> }[] = [];
  const enter = (key: string) =>
    positions.set(key, stack.push({ key, parents: prerequisitesOf(features[key]).values() }) - 1);

  for (const start of keys) {
    if (!positions.has(start)) enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const parent = top.parents.next().value;
      if (!parent) {
        positions.set(stack.pop()!.key, -1);
        continue;
      }
      const at = { path: [...flagPath(file, top.key), ...parent.path], part: 'value' } as const;
      const position = positions.get(parent.id);
      if (!Object.hasOwn(features, parent.id)) {
        const fix = suggest(parent.id, keys, 'Add that flag, or remove this prerequisite.');
        yield {
          ...at,
          code: 'missing-prerequisite',
          message: `The prerequisite ${quote(parent.id)} does not exist.`,
          fix,
        };
      } else if (position === undefined) {
        enter(parent.id);
      } else if (position >= 0) {
        const cycle = showCycle(stack.slice(position, position + MAX_CYCLE_SHOWN + 1).map(({ key }) => key));
        yield {
          ...at,
          code: 'cyclic-prerequisite',
          message: `These prerequisites form a cycle: ${cycle}.`,
          fix: 'Remove one of them.',
        };
      }
    }
  }
}
