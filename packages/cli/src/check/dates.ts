import { quote } from '../text';
import { doubt, type Doubt } from './finding';

const ISO = /^\d{4}-\d{2}(-\d{2}(T([01]\d|2[0-3])(:[0-5]\d){0,2}(\.\d+)?(Z|[+-]00:?00)?)?)?$/;
const MONTH = /\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b/i;
const YEAR_FIRST = /^(\d{4})([-/.‐-―])(\d{1,2})\2(\d{1,2})(?!\d)/;
const YEAR_LAST = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4})(?!\d)/;
const COMPACT = /^((?:19|20)\d\d)()(\d\d)(\d\d)$/;

export const isDateName = (name: string) =>
  /date|day|time|since|until|created|sign(ed)?_?up|[a-z]At$|_(at|on)$/i.test(name);

/** Whether a text starts with a day of the calendar, as YYYY-MM-DD. */
export const isDay = (text: string) => Boolean(new Date(text.slice(0, 10)).toJSON()?.startsWith(text.slice(0, 10)));

export const isIsoDate = (text: string) => ISO.test(text) && isDay(text);

export const looksLikeDate = (text: string) =>
  YEAR_FIRST.test(text) ||
  YEAR_LAST.test(text) ||
  /^\d\d?\/\d\d?\/\d\d$/.test(text) ||
  (MONTH.test(text) && /\b\d{4}\b/.test(text) && /^[\w\s,./:-]+$/.test(text) && !isNaN(Date.parse(text)));

/** The ISO texts that a date may stand for. */
function readings(text: string): string[] {
  const day = (...parts: (string | undefined)[]) => parts.map((part) => part!.padStart(2, '0')).join('-');
  const [start, year, , month, date] = YEAR_FIRST.exec(text) ?? COMPACT.exec(text) ?? [];
  if (start) {
    const time = text.slice(start.length).replace(/^[T\s]+|\s+/gi, '');
    if (!time) return [day(year, month, date)];
    const instant = `${day(year, month, date)}T${time}`;
    return [/[+-]\d\d:?\d\d$/.test(time) ? (new Date(instant).toJSON() ?? '') : instant];
  }
  const [, first, , second, last] = YEAR_LAST.exec(text) ?? [];
  if (last) return [...new Set([day(last, second, first), day(last, first, second)])];
  return MONTH.test(text) ? [new Date(`${text} UTC`).toJSON()?.replace('T00:00:00.000Z', '') ?? ''] : [];
}

/** Dates are compared as text, which gives their order only in ISO form and in one time zone. */
export function badDate(operand: string | number): Doubt {
  const meant = readings(String(operand)).filter(isIsoDate);
  const fix = meant.length
    ? `Write ${meant.map((text) => quote(text)).join(' or ')}.`
    : 'Write a day that exists like "2030-01-31", or a time like "2030-01-31T09:00:00Z".';
  return doubt('bad-date', `${quote(operand)} is no ISO date in UTC, and dates are compared as text.`, fix);
}

export const isCompactDate = (operand: unknown) =>
  COMPACT.test(String(operand)) && readings(String(operand)).some(isDay);
