import { isRecord, own } from '../../../rules/src';
import { blocksOf, writtenFlags } from '../file/environments';
import { flagPath, type Flag, type FlagFile } from '../file/flagFile';
import { rulesOf, valuesOf } from '../file/flagParts';
import { nodeAt, trail, type Path } from '../file/tree';
import { byPlace, formatProblem, type Problem } from '../problem';
import { quote } from '../text';
import { checkBareValue } from './bareMap';
import { isDay } from './dates';
import { checkEnvironments } from './environments';
import { warn, type Finding } from './finding';
import { checkMisplaced } from './misplaced';
import { checkPrerequisites } from './prerequisites';
import { checkRules, checkTypes } from './rules';
import { loadSchema } from './schema';
import { hiddenCharacter, spellingChecker } from './spelling';
import { checkSwitch } from './switches';
import { targetingChecker } from './targeting';

type Schema = ReturnType<typeof loadSchema>;

const TEXT_SETTINGS = ['key', 'seed', 'hashAttribute', 'fallbackAttribute'] as const;

function* checkExpiry({ expires }: Flag, path: Path): Generator<Finding> {
  const [day] = /^\d{4}-\d{2}-\d{2}/.exec(String(expires)) ?? [];
  if (!day || isDay(day)) return;
  const message = `There is no day ${quote(day)}.`;
  yield { path: [...path, 'expires'], part: 'value', code: 'invalid-value', message, fix: 'Write year, month, day.' };
}

function* findings(file: FlagFile, schema: Schema, keys: string[]): Generator<Finding> {
  const { root, bare } = file;
  const checkSpelling = spellingChecker(file);
  const targeting = targetingChecker(file, schema.operators);

  function* checkBlock(key: string, flag: Flag, path: Path): Generator<Finding> {
    yield* checkSpelling([...path, 'defaultValue'], key, true);
    yield* checkSpelling([...path, 'metadata'], key);
    yield* checkRules(flag, path);
    for (const [index, rule] of rulesOf(flag)) {
      const here = [...path, 'rules', index];
      yield* checkSpelling([...here, 'force'], key, true);
      yield* checkSpelling([...here, 'variations'], key, true);
      for (const field of TEXT_SETTINGS) if (field in rule) yield* checkSpelling([...here, field], '');
      yield* targeting.checkRule(rule, here);
    }
  }

  function* checkFlag(key: string): Generator<Finding, void, void> {
    const path = flagPath(file, key);
    const written = nodeAt(root, path)?.value;
    if (written === undefined) return;
    // One flag at a time: the validator copies its list of errors for each one that it adds.
    yield* schema.check(bare ? { [key]: written } : { features: { [key]: written } });
    yield* warn(path, hiddenCharacter(key));
    const flag = own(writtenFlags(file), key);
    if (!isRecord(flag)) return;
    const blocks = blocksOf(file, key);
    const values = blocks.flatMap((block) =>
      valuesOf(block.flag).map((it) => ({ ...it, path: [...block.path, ...it.path] })),
    );
    const isBareValue = flag !== written;
    if (isBareValue) yield* checkBareValue(key, written);
    yield* checkSwitch(key, values, isBareValue);
    if (isBareValue) {
      yield* checkSpelling(path, key, true);
      return;
    }

    yield* checkTypes(values);
    yield* checkExpiry(flag, path);
    yield* checkEnvironments(file, flag, path);
    for (const block of blocks) yield* checkBlock(key, block.flag, block.path);
    for (const { value, path } of values) {
      if (!isRecord(value)) continue;
      for (const [field, inner] of Object.entries(value))
        yield* checkMisplaced(field, inner, [...path, field], 'value');
    }
  }

  if (!bare) yield* schema.check({ ...(root.value as object), features: {} });
  for (const id of Object.keys(file.payload.savedGroups ?? {})) yield* targeting.checkGroup(id);
  yield* checkPrerequisites(file, keys);
  for (const key of keys) yield* checkFlag(key);
}

/** Whether a path leads into what a flag says for an environment other than the selected one. */
const isElsewhere = ({ env, environments }: FlagFile, [section, , field, name]: Path) =>
  env !== undefined &&
  section === 'features' &&
  field === 'environments' &&
  name !== env &&
  environments.includes(String(name));

/** Several checks may stumble over one value. An error says the most, and else the first warning does. */
function withoutEchoes({ root }: FlagFile, all: Finding[]): Finding[] {
  const nodeOf = ({ path }: Finding) => trail(root, path).at(-1)?.node;
  const told = new Set(all.filter(({ severity }) => !severity).map(nodeOf));
  return all.filter((finding) => {
    if (!finding.severity || finding.code.endsWith('-rule')) return true;
    const node = nodeOf(finding);
    const isEcho =
      told.has(node) ||
      (finding.code === 'literal-match' && [...(node?.children?.values() ?? [])].some((child) => told.has(child.node)));
    told.add(node);
    return !isEcho;
  });
}

/** Lists a file's problems in the order of their lines; with `keys`, it passes over the other flags. */
export type Checker = (file: FlagFile, keys?: string[]) => Problem[];

export function createChecker(): Checker {
  const schema = loadSchema();
  return (file, keys = Object.keys(writtenFlags(file))) => {
    const all = [...findings(file, schema, keys)].filter(({ path }) => !isElsewhere(file, path));
    const found = withoutEchoes(file, all).map(({ path, part, severity, ...words }): Problem => {
      return { ...file.place(path, part), severity: severity ?? 'error', ...words };
    });
    // A mistake under an anchor is found once for each alias.
    const distinct = new Map([...file.problems, ...found].map((problem) => [formatProblem(problem), problem]));
    return [...distinct.values()].sort(byPlace);
  };
}
