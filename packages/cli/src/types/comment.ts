import { printable } from '../text';

/** A description can neither end its comment nor start a tag or a compiler directive. */
const commentLines = (text: string) =>
  text
    .trim()
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) =>
      printable(line)
        .replaceAll('*/', '*\\/')
        .replace(/(?<!\w)@/g, '&#64;'),
    );

/** The doc comment of a flag or an attribute. */
export function comment({ description, status }: { description?: unknown; status?: unknown }): string[] {
  const lines = typeof description === 'string' && description.trim() ? commentLines(description) : [];
  if (status === 'deprecated' || status === 'archived') lines.push(`@deprecated This flag is ${status}.`);
  if (lines.length < 2) return lines.map((line) => `/** ${line} */`);
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}
