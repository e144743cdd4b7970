import type { FlagFile } from '../file/flagFile';
import { doubt, type Doubt } from './finding';

const VERSION_NAME = /version|release|build|sdk|(^|[\W_])(os|api|ver)($|[\W_])/i;
const AMOUNT_NAME = /price|amount|cost|fee|rate|ratio|total|discount|factor|multiplier|scale|threshold|weight/i;

/** `1.10` is not version 1.1, though a price of `9.90` is 9.9, and `2.0` is seldom anything but 2. */
function losesZero(written: string, name: string) {
  if (!/^\d+\.\d*0$/.test(written)) return false;
  return VERSION_NAME.test(name) || (!AMOUNT_NAME.test(name) && /^[1-9]\d*\.\d*[1-9]0+$/.test(written));
}

/** Ids, codes and versions that change when they are read as numbers. `name` is their flag, field or attribute. */
export function changedNumber(
  value: number,
  written: string,
  name: string,
  format: FlagFile['format'],
): Doubt | undefined {
  const isExact = !/^-?\d+$/.test(written) || Number.isSafeInteger(value);
  const isCode = /^[-+]?0[\dxo]|^\+\d+$/.test(written) || (format === 'yaml' && /^\d+e\d+$/i.test(written));
  if (isExact && !isCode && !losesZero(written, name)) return undefined;
  const fix = isExact
    ? `If it is text, put it in quotes; else write ${value}.`
    : 'It is too long for one: put it in quotes.';
  return doubt('changed-number', `${written} is read as the number ${value}.`, fix);
}

/** A number with separators or a unit that YAML does not know. */
export function textForNumber(written: string): Doubt | undefined {
  const digits = /^-?\d{1,3}([,_ '’\u00a0\u202f]\d{3})+(\.\d+)?$/.test(written)
    ? written.replace(/[^\d.-]/g, '')
    : /^-?\d+,\d{1,2}$/.test(written)
      ? written.replace(',', '.')
      : /^[−–]\d+(\.\d+)?$/.test(written)
        ? `-${written.slice(1)}`
        : /^\d+(\.\d+)? ?%$/.test(written)
          ? String(parseFloat(written) / 100)
          : undefined;
  if (digits === undefined) return undefined;
  return doubt('text-for-number', `${written} is text.`, `For a number, write ${digits}; else put it in quotes.`);
}
