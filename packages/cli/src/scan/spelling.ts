/** The words of a name in any style: `new-nav`, `new_nav`, `newNav`, `NEW_NAV`. */
const wordsOf = (name: string) =>
  name
    .replace(/(\p{Ll}|\p{N})(?=\p{Lu})/gu, '$1 ')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

const capital = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

/** As Vue relates a tag to a component: capitals that are there stay. */
export const pascalCase = (name: string) =>
  name
    .split(/[-_./]/)
    .map(capital)
    .join('');
export const camelCase = (name: string) => name.charAt(0) + pascalCase(name).slice(1);
export const kebabCase = (name: string) => name.replace(/\B[A-Z]/g, '-$&').toLowerCase();

/** The same for every spelling of a name. */
export const bare = (name: string) => wordsOf(name).join('');

/** The ways in which code that converts names may write a key. */
export function spellings(key: string) {
  const words = wordsOf(key);
  const pascal = words.map(capital).join('');
  const joined = [words.join('-'), words.join('_'), words.join('_').toUpperCase()];
  return [...joined, pascal, pascal.charAt(0).toLowerCase() + pascal.slice(1)];
}
