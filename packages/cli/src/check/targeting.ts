import { isRecord, own, type Rule } from '../../../rules/src';
import { attributesOf } from '../file/attributes';
import { conditionsIn, demandsOf, JUNCTIONS, literalsOf } from '../file/conditionParts';
import { blocksOf } from '../file/environments';
import type { FlagFile } from '../file/flagFile';
import { kindOf, valuesOf } from '../file/flagParts';
import { nodeAt, type Path } from '../file/tree';
import { quote } from '../text';
import { attributeChecker } from './attributes';
import { checkParentFields, conditionChecker } from './conditions';
import { doubt, warn, type Finding } from './finding';
import { checkMisplaced } from './misplaced';
import { checkMixedList, checkOperands } from './operands';
import { spellingChecker } from './spelling';
import { twinChecker } from './twins';

const itemsOf = (list: unknown) => (Array.isArray(list) ? [...(list as unknown[]).entries()] : []);

function* checkEmptyParts(whole: unknown, start: Path): Generator<Finding> {
  for (const { condition, path } of conditionsIn(whole, start)) {
    if (path !== start && !Object.keys(condition).length) {
      yield* warn(path, doubt('empty-condition', '{} matches everyone.', 'Fill it in, or remove it.'));
    }
    for (const junction of JUNCTIONS.filter((name) => Array.isArray(condition[name]) && !condition[name].length)) {
      const message = `An empty ${junction} matches ${junction === '$nor' ? 'nobody' : 'everyone'}.`;
      yield* warn([...path, junction], doubt('empty-condition', message, 'Give it conditions, or remove the rule.'));
    }
  }
}

/** Gives functions that check whom a rule or a saved group applies to. */
export function targetingChecker(file: FlagFile, operators: string[]) {
  const checkStructure = conditionChecker(file.payload, operators);
  const checkSpelling = spellingChecker(file);
  const attributes = attributeChecker(attributesOf(file));
  const checkTwins = twinChecker();
  const isPlain = (path: Path) => nodeAt(file.root, path)?.plain !== undefined;
  const kinds = new Map<string, string | undefined>();

  function* checkCondition(condition: unknown, path: Path): Generator<Finding> {
    yield* checkStructure(condition, path);
    yield* checkSpelling(path, '');
    yield* checkEmptyParts(condition, path);
    for (const demand of demandsOf(condition, path)) {
      const isDeclared = attributes.has(demand.attribute);
      const misplaced = isDeclared ? [] : checkMisplaced(demand.attribute, demand.match, demand.path, 'condition');
      if (misplaced.length) yield* misplaced;
      else yield* attributes.checkDemand(demand);
      yield* checkOperands(demand, { isPlain, isDeclared });
      if (!isDeclared) yield* checkTwins(demand);
    }
  }

  function kindOfFlag(key: string) {
    if (!kinds.has(key)) {
      const [first] = blocksOf(file, key).flatMap(({ flag }) => valuesOf(flag));
      kinds.set(key, first && kindOf(first.value));
    }
    return kinds.get(key);
  }

  function* checkParent({ id, condition }: Record<string, unknown>, path: Path): Generator<Finding> {
    const here = [...path, 'condition'];
    const kind = kindOfFlag(String(id));
    yield* checkStructure(condition, here);
    yield* checkParentFields(condition, here);
    yield* checkSpelling(here, '');
    if (kind === 'boolean' && !Object.keys(condition ?? {}).length) {
      const message = `With no condition, this prerequisite passes also while ${quote(id)} is off.`;
      yield* warn(path, doubt('empty-condition', message, 'Add "condition": { "value": true }.'));
    }
    for (const demand of demandsOf(condition, here)) {
      if (demand.attribute !== 'value' || !kind || kind === 'list' || kind === 'object') continue;
      for (const { value, path } of demand.comparisons.flatMap(literalsOf)) {
        if (value === null || kindOf(value) === kind) continue;
        const message = `${quote(id)} gives a ${kind}, which never equals ${quote(value, 40)}.`;
        yield* warn(path, doubt('literal-match', message, `Compare it with a ${kind}.`), 'value');
      }
    }
  }

  function* checkRule(rule: Rule, path: Path): Generator<Finding> {
    if (rule.condition !== undefined) yield* checkCondition(rule.condition, [...path, 'condition']);
    yield* attributes.checkFields(rule, path, 'hashAttribute', 'fallbackAttribute');
    for (const [index, filter] of itemsOf(rule.filters)) {
      yield* attributes.checkFields(filter, [...path, 'filters', index], 'attribute');
    }
    for (const [index, parent] of itemsOf(rule.parentConditions)) {
      if (isRecord(parent)) yield* checkParent(parent, [...path, 'parentConditions', index]);
    }
  }

  function* checkGroup(id: string): Generator<Finding> {
    const path = ['savedGroups', id];
    const group = own(file.payload.savedGroups, id);
    const [list, listPath] = isRecord(group) ? [group.values, [...path, 'values']] : [group, path];
    yield* checkSpelling(listPath, id);
    yield* checkMixedList(list, listPath);
    yield* attributes.checkFields(group, path, 'attributeKey');
    if (isRecord(group)) yield* checkCondition(group.condition, [...path, 'condition']);
  }

  return { checkRule, checkGroup };
}
