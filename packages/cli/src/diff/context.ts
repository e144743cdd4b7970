import { isRecord, own } from '../../../rules/src';

export type Context = Record<string, unknown>;

/** Sets an attribute by its dotted path, without changing an object that is already there. `undefined` removes it. */
export function setAttribute(context: Context, path: string, value: unknown) {
  const dot = path.indexOf('.');
  const name = dot < 0 ? path : path.slice(0, dot);
  if (dot >= 0) {
    const present = own(context, name);
    const inner = isRecord(present) ? { ...present } : {};
    setAttribute(inner, path.slice(dot + 1), value);
    value = Object.keys(inner).length ? inner : undefined;
  }
  if (value === undefined) delete context[name];
  else if (name !== '__proto__') context[name] = value;
}

export const getAttribute = (context: Context, path: string) =>
  path.split('.').reduce<unknown>((holder, name) => (isRecord(holder) ? own(holder, name) : undefined), context);
