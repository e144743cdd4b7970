import { isRecord } from '../../../rules/src';
import { flagPath, type Flag, type FlagFile } from '../file/flagFile';
import { rulesOf } from '../file/flagParts';
import { trail, type Path } from '../file/tree';
import { byPlace, formatProblem, type Problem } from '../problem';
import { quote } from '../text';
import { checkParentFields, conditionChecker } from './conditions';
import type { Finding } from './finding';
import { checkPrerequisites } from './prerequisites';
import { checkRules } from './rules';
import { loadSchema } from './schema';
import { checkBareValue, checkNumbers, checkSwitchWords } from './surprises';

function* checkExpiry({ expires }: Flag, path: Path): Generator<Finding> {
  const [day] = /^\d{4}-\d{2}-\d{2}/.exec(String(expires)) ?? [];
  if (!day || new Date(day).toJSON()?.startsWith(day)) return;
  const message = `There is no day ${quote(day)}.`;
  yield { path: [...path, 'expires'], part: 'value', code: 'invalid-value', message, fix: 'Write year, month, day.' };
}

function* findings(file: FlagFile, schema: ReturnType<typeof loadSchema>): Generator<Finding> {
  const { payload, root } = file;
  const checkCondition = conditionChecker(payload, schema.operators);
  yield* schema.check(root.value);
  yield* checkNumbers(root);
  yield* checkPrerequisites(file);

  for (const [id, group] of Object.entries(payload.savedGroups ?? {})) {
    if (isRecord(group)) yield* checkCondition(group.condition, ['savedGroups', id, 'condition']);
  }
  for (const [key, flag] of Object.entries(payload.features)) {
    if (!isRecord(flag)) continue;
    const path = flagPath(file, key);
    const { node } = trail(root, path).at(-1)!;
    if (file.bare && node.value === flag.defaultValue && isRecord(node.value)) yield* checkBareValue(key, node.value);
    yield* checkExpiry(flag, path);
    yield* checkSwitchWords(flag, path);
    yield* checkRules(flag, path);
    for (const [index, { condition, parentConditions }] of rulesOf(flag)) {
      yield* checkCondition(condition, [...path, 'rules', index, 'condition']);
      for (const [position, parent] of Object.entries(parentConditions ?? [])) {
        const here = [...path, 'rules', index, 'parentConditions', position, 'condition'];
        yield* checkCondition(parent?.condition, here);
        yield* checkParentFields(parent?.condition, here);
      }
    }
  }
}

/** Gives a function that lists all the problems of a file, in the order of their lines. */
export function createChecker(): (file: FlagFile) => Problem[] {
  const schema = loadSchema();
  return (file) => {
    const found = Array.from(findings(file, schema), ({ path, part, severity, ...words }): Problem => {
      return { ...file.place(path, part), severity: severity ?? 'error', ...words };
    });
    // A mistake under an anchor is found once for each alias.
    const distinct = new Map([...file.problems, ...found].map((problem) => [formatProblem(problem), problem]));
    return [...distinct.values()].sort(byPlace);
  };
}
