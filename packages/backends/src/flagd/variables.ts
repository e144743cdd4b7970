import { isComposite, own } from '../../../rules/src';
import { asList, asString, toNumber, toText } from './coercion';

// The operators that read data: the context, or the current item inside a loop.

/** `var`: a path, or `[path, default?]`. The empty path gives all the data. */
export function variable(operand: unknown, data: unknown): unknown {
  if (operand === null) return isComposite(data) ? null : data;
  const args: unknown[] = Array.isArray(operand) ? operand : [toText(operand)];
  const fallback = args.length === 2 ? args[1] : null;
  let value = data;
  for (const name of args.length ? asString(args[0]).split('.') : []) {
    if (!name) continue;
    if (Array.isArray(value)) value = value[Math.trunc(toNumber(name))];
    else value = isComposite(value) ? own(value, name) : undefined;
  }
  return value ?? fallback;
}

/** `missing`: those of the paths that hold nothing. An empty string is something. */
export const missing = (operand: unknown, data: unknown) =>
  (typeof operand === 'string' ? [operand] : asList(operand)).filter((path) => variable(path, data) === null);

/** `missing_some`: `[needed, paths]` gives the missing paths, or none when enough are there. */
export function missingSome(operand: unknown, data: unknown): unknown[] {
  const [needed, paths] = asList(operand);
  const absent = missing(asList(paths), data);
  return asList(paths).length - absent.length < Math.trunc(toNumber(needed)) ? absent : [];
}
