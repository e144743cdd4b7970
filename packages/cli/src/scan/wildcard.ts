import { append } from './maps';

/** Matches the texts that have these parts in order, and captures what lies between them. */
export const wildcard = (parts: string[]) =>
  new RegExp(`^${parts.map((part) => part.replace(/[^\w\s-]/g, '\\$&')).join('(.*)')}$`, 's');

/** Gives a function that tells how a text fits these templates: for each that it fits, what fills its gaps. */
export function createTemplates(templates: string[][]) {
  const distinct = new Map(templates.map((parts) => [parts.join('\0'), parts]));
  const byStart = new Map<string, RegExp[]>();
  // A template with no word of its own, such as `${a}-${b}`, says nothing.
  for (const parts of distinct.values())
    if (/[\p{L}\p{N}]/u.test(parts.join(''))) append(byStart, parts[0]!, wildcard(parts));
  const lengths = [...new Set(Array.from(byStart.keys(), (start) => start.length))];
  return (text: string) =>
    lengths
      .flatMap((length) => (length <= text.length && byStart.get(text.slice(0, length))) || [])
      .flatMap((pattern) => {
        const match = pattern.exec(text);
        return match ? [match.slice(1)] : [];
      });
}
