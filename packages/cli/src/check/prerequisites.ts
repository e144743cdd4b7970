import { blockPath, viewsOf, writtenFlags } from '../file/environments';
import type { FlagFile } from '../file/flagFile';
import { prerequisitesOf } from '../file/flagParts';
import { suggester } from '../suggest';
import { quote } from '../text';
import type { Finding } from './finding';

const MAX_CYCLE_SHOWN = 8;

function showCycle(keys: string[]) {
  const names = keys.slice(0, MAX_CYCLE_SHOWN).map((key) => quote(key));
  return [...names, ...(keys.length > MAX_CYCLE_SHOWN ? ['…'] : []), names[0]].join(' → ');
}

/** The search keeps its own stack, as chains may be long. */
function* search(file: FlagFile, starts: string[]): Generator<Finding> {
  const { features } = file.payload;
  const suggest = suggester(Object.keys(writtenFlags(file)));
  /** A flag's position on the stack, and -1 once it is done. */
  const positions = new Map<string, number>();
  const stack: { key: string; parents: Iterator<ReturnType<typeof prerequisitesOf>[number], undefined> }[] = [];
  const enter = (key: string) =>
    positions.set(key, stack.push({ key, parents: prerequisitesOf(features[key]).values() }) - 1);

  for (const start of starts) {
    if (!positions.has(start)) enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const parent = top.parents.next().value;
      if (!parent) {
        positions.set(stack.pop()!.key, -1);
        continue;
      }
      const at = { path: [...blockPath(file, top.key, 'rules'), ...parent.path], part: 'value' } as const;
      const position = positions.get(parent.id);
      if (!Object.hasOwn(features, parent.id)) {
        const isElsewhere = Object.hasOwn(writtenFlags(file), parent.id);
        yield {
          ...at,
          code: 'missing-prerequisite',
          message: `The prerequisite ${quote(parent.id)} does not exist${isElsewhere ? ` in ${quote(file.env)}` : ''}.`,
          fix: isElsewhere
            ? 'Give it a "defaultValue".'
            : suggest(parent.id, 'Add that flag, or remove this prerequisite.'),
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

/** Finds the missing and cyclic prerequisites that these flags lead to, in each environment in view. */
export function* checkPrerequisites(file: FlagFile, keys: string[]): Generator<Finding> {
  for (const view of viewsOf(file)) yield* search(view, keys);
}
