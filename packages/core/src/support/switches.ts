import type { Report } from './attempt';

/** A switch that was given as text is off: an environment variable's "false" would otherwise count as on. */
export function offIfText<T>(name: string, value: T, report: Report): T | false {
  if (typeof value !== 'string') return value;
  report(`\`${name}\` is off, as it is the text ${JSON.stringify(value)}. Give \`true\` or \`false\`.`);
  return false;
}
