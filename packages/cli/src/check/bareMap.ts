import { isComposite, isRecord } from '../../../rules/src';
import { NOTE_FIELDS } from '../file/flagFile';
import { didYouMean, nearest } from '../suggest';
import { quote } from '../text';
import { doubt, warn, type Finding } from './finding';

const isNote = (field: string) => (NOTE_FIELDS as readonly string[]).includes(field);

/** Fields that show an object to be meant as a definition or a rule, ours or another tool's. */
const DEFINING = ['force', 'coverage', 'condition', 'variations', 'defaultVariant', 'strategies', 'targeting'];

/** Where other tools keep their flags. */
const LISTS_OF_FLAGS = /^(flags|toggles|feature[-_]?(flags|toggles|gates)|flagValues|parameters)$/i;

/** In a bare map, anything but an object with `defaultValue` or `rules` is a flag's value, whatever is in it. */
export function checkBareValue(key: string, value: unknown): Finding[] {
  if (['defaultValue', 'rules', 'force', 'coverage'].includes(key)) {
    const fix = 'If it belongs to the flag above it, indent it.';
    return warn([key], doubt('misplaced-field', `${quote(key)} is read as a flag of its own.`, fix));
  }
  const lookalike = (fix: string, ...field: string[]) =>
    warn(
      [key, ...field],
      doubt('misspelt-definition', `${quote(key)} is read as a flag whose value is this whole object.`, fix),
    );

  if (Array.isArray(value) && value.some((item) => isRecord(item) && ('defaultValue' in item || 'force' in item))) {
    const fix = 'Write "defaultValue" and "rules" with no dash, and each rule under "rules".';
    return warn([key], doubt('misspelt-definition', `${quote(key)} is read as a flag whose value is this list.`, fix));
  }
  if (LISTS_OF_FLAGS.test(key) && isComposite(value) && Object.keys(value).length) {
    const fix = 'If it holds your flags, write them in a format that Halyard reads; else put it under "defaultValue".';
    const isOurs = Object.values(value).some((inner) => isRecord(inner) && Object.hasOwn(inner, 'defaultValue'));
    if (!isOurs)
      return warn([key], doubt('misspelt-definition', `${quote(key)} is read as one flag with this value.`, fix));
  }
  if (!isRecord(value)) return [];
  if (key === 'savedGroups') return lookalike('To use saved groups, put the flags under "features".');
  if (Object.values(value).some((inner) => isRecord(inner) && Object.hasOwn(inner, 'defaultValue'))) {
    return lookalike('If it holds your flags, name it "features".');
  }
  const fields = Object.keys(value);
  for (const field of fields) {
    const meant = field === 'default' ? 'defaultValue' : nearest(field, ['defaultValue', 'rules']);
    if (meant && field !== 'roles') return lookalike(didYouMean(meant), field);
  }
  const others = fields.filter((field) => !isNote(field));
  const isDefinition =
    (others.length < fields.length && others.every((field) => field === 'value' || field === 'enabled')) ||
    fields.some((field) => DEFINING.includes(field)) ||
    ('enabled' in value && fields.some((field) => /^(rollout|percent(age)?)$/.test(field))) ||
    fields.filter((field) => /^(dev(elopment)?|staging|prod(uction)?)$/.test(field)).length > 1;
  return isDefinition ? lookalike('If it is a definition, give it a "defaultValue"; else put it under one.') : [];
}
