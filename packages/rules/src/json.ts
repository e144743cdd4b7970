import { isComposite } from './equal';

/** How deeply a flag, a saved group or a bandit may be nested. */
export const MAX_NESTING = 64;

export const isList = Array.isArray as (value: unknown) => value is unknown[];

/** `typeof`, which also tells `null` and `array`. */
export const typeOf = (value: unknown): string => (value === null ? 'null' : isList(value) ? 'array' : typeof value);

/** Throws an error that names the field unless the value is of this type. */
export function expectType(value: unknown, type: string, name: string): void {
  if (typeOf(value) !== type) throw new Error(`${name} must be of type ${type}, not ${typeOf(value)}`);
}

type Visit = (node: Record<string, unknown>) => void;

/** Shows `visit` every object within a value. Stops with `false` at one that is nested too deeply. */
export function walk(value: unknown, visit?: Visit, depth = 0): boolean {
  if (!isComposite(value)) return true;
  visit?.(value);
  return (
    depth <= MAX_NESTING &&
    (isList(value) ? value : Object.values(value)).every(
      (child) => !isComposite(child) || walk(child, visit, depth + 1),
    )
  );
}

/** Throws an error that names the limit if a value is nested too deeply. */
export function checkNesting(value: unknown, visit?: Visit): void {
  if (!walk(value, visit)) throw new Error(`nested above the limit of ${MAX_NESTING} levels`);
}
