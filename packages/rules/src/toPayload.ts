import { checkPayload } from './checkPayload';
import { isRecord } from './equal';
import type { FlagDefinition, Payload } from './payload';

const toDefinition = (value: unknown): FlagDefinition =>
  isRecord(value) && ('defaultValue' in value || 'rules' in value) ? value : { defaultValue: value };

/**
 * Takes a payload or, without a `features` key, a bare map, in which anything but an object with `defaultValue` or
 * `rules` is the flag's value. Throws for anything else.
 */
export function toPayload(flags: unknown): Payload {
  // A promise or a Map would otherwise pass for an object with no flags in it.
  const kind = Object.prototype.toString.call(flags).slice('[object '.length, -1);
  if (!isRecord(flags) || (kind !== 'Object' && kind !== 'Module')) {
    throw new TypeError(`Flags must be a payload or an object of flags by key, not ${kind.toLowerCase()}`);
  }
  if ('features' in flags) return checkPayload(flags);
  return { features: Object.fromEntries(Object.entries(flags).map(([key, value]) => [key, toDefinition(value)])) };
}
