import { ATTRIBUTE_TYPES, type Attribute, type Attributes } from '../file/attributes';
import { literal } from '../text';
import { comment } from './comment';
import { propertyName } from './valueType';

type Entry = [path: string[], attribute: Attribute];

const typeOf = ({ type, values }: Attribute) =>
  values?.length ? values.map(literal).join(' | ') : type ? ATTRIBUTE_TYPES[type] : 'unknown';

function members(entries: Entry[]): string[] {
  const byName = new Map<string, Entry[]>();
  for (const [[name = '', ...rest], attribute] of entries) {
    if (!byName.get(name)?.push([rest, attribute])) byName.set(name, [[rest, attribute]]);
  }
  return [...byName].flatMap(([name, within]) => {
    const itself = within.find(([rest]) => !rest.length)?.[1] ?? {};
    const fields = within.filter(([rest]) => rest.length);
    const isRequired = within.some(([, { required }]) => required);
    const start = `${propertyName(name)}${isRequired ? '' : '?'}:`;
    // An app may hand on a value that it does not have yet.
    const end = isRequired ? ';' : ' | undefined;';
    if (!fields.length) return [...comment(itself), `${start} ${typeOf(itself)}${end}`];
    return [...comment(itself), `${start} {`, ...members(fields).map((line) => `  ${line}`), `}${end}`];
  });
}

/** The lines of the context's type. Rules hash `id` unless they say otherwise, so it is always there. */
export const contextMembers = (attributes: Attributes): string[] => [
  ...(attributes.has('id') ? [] : ['id?: string | number | undefined;']),
  ...members(Array.from(attributes, ([name, attribute]) => [name.split('.'), attribute])),
];
