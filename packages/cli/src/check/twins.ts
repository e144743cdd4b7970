import { literalsOf, type Demand } from '../file/conditionParts';
import { quote } from '../text';
import { doubt, warn, type Finding } from './finding';

const twin = (text: string, first: string, fix: string) =>
  doubt('other-spelling', `${quote(text)} is written ${quote(first)} above, and the two do not match each other.`, fix);

/** Gives a function that takes a file's demands in order, and finds an attribute or a value that is spelt in two ways. */
export function twinChecker() {
  const spellings = new Map<string, string>();
  const firstOf = (label: string, text: string) => spellings.get(label) ?? spellings.set(label, text).get(label)!;

  return function* ({ attribute, path, comparisons }: Demand): Generator<Finding> {
    const name = firstOf(attribute.toLowerCase().replace(/[-_]/g, ''), attribute);
    if (name !== attribute)
      yield* warn(path, twin(attribute, name, 'Use one name, or declare both under "attributes".'));
    for (const comparison of comparisons) {
      if (comparison.operator.endsWith('ini')) continue;
      const literals = literalsOf(comparison);
      const listed = new Set(literals.map(({ value }) => value));
      for (const { value, path } of literals) {
        if (typeof value !== 'string') continue;
        const first = firstOf(`${attribute}\n${value.toLowerCase()}`, value);
        if (!listed.has(first))
          yield* warn(path, twin(value, first, 'Use one spelling, or $ini to ignore case.'), 'value');
      }
    }
  };
}
