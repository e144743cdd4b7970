import { isRecord } from '../../../rules/src';
import { NOTE_FIELDS, type Flag } from '../file/flagFile';
import { valuesOf } from '../file/flagParts';
import type { Path, TreeNode } from '../file/tree';
import { nearest } from '../suggest';
import { quote } from '../text';
import type { Finding } from './finding';

// Warnings of what is valid, but is probably not what its author meant.

const warning = (path: Path, code: string, message: string, fix: string): Finding => ({
  path,
  severity: 'warning',
  code,
  message,
  fix,
});

const isNote = (field: string) => (NOTE_FIELDS as readonly string[]).includes(field);

/** In a bare map, an object without `defaultValue` or `rules` is a flag's value, whatever else is in it. */
export function* checkBareValue(key: string, value: Record<string, unknown>): Generator<Finding, void, void> {
  const fields = Object.keys(value);
  const lookalike = (path: Path, fix: string) =>
    warning(path, 'misspelt-definition', `${quote(key)} is read as a flag whose value is this whole object.`, fix);

  if (key === 'savedGroups') return yield lookalike([key], 'To use saved groups, put the flags under "features".');
  if (Object.values(value).some((inner) => isRecord(inner) && Object.hasOwn(inner, 'defaultValue'))) {
    return yield lookalike([key], 'If it holds your flags, name it "features".');
  }
  for (const field of fields) {
    const meant = field === 'default' ? 'defaultValue' : nearest(field, ['defaultValue', 'rules']);
    if (meant && field !== 'roles') return yield lookalike([key, field], `Did you mean ${quote(meant)}?`);
  }
  const others = fields.filter((field) => !isNote(field));
  if (others.length < fields.length && others.every((field) => field === 'value' || field === 'enabled')) {
    yield lookalike([key], 'If it is a definition, give it a "defaultValue".');
  }
}

/** `off` and `"false"` are text, and any text counts as on. */
export function* checkSwitchWords(flag: Flag, path: Path): Generator<Finding> {
  const values = valuesOf(flag);
  if (!values.every(({ value }) => typeof value === 'string' && /^([Oo]n|[Oo]ff|[Yy]es|[Nn]o|true|false)$/.test(value)))
    return;
  const off = values.find(({ value }) => /^(off|no|false)$/i.test(value as string));
  if (!off) return;
  const message = `${quote(off.value)} is text, so the flag counts as on.`;
  yield warning(
    [...path, ...off.path],
    'text-for-boolean',
    message,
    'For a switch, write true and false without quotes.',
  );
}

/** Ids and codes that lose digits when they are read as numbers. */
export function* checkNumbers({ value, plain, children }: TreeNode, path: Path = []): Generator<Finding> {
  for (const [key, { node }] of children ?? []) {
    if (node.children || typeof node.value === 'number') yield* checkNumbers(node, [...path, key]);
  }
  if (typeof value !== 'number') return;
  const written = plain ?? '';
  if (/^[-+]?0\d|^\+\d+$/.test(written) || (/^-?\d+$/.test(written) && !Number.isSafeInteger(value))) {
    const finding = warning(
      path,
      'changed-number',
      `${written} is read as the number ${value}.`,
      'If it is text, put it in quotes.',
    );
    yield { ...finding, part: 'value' };
  }
}
