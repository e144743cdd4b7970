import { isRecord } from '../../../rules/src';

/** Adds overrides that came from outside the app's code. Anything but an object of JSON values is reported. */
export function addOverrides(
  overrides: Map<string, unknown>,
  source: string,
  values: unknown,
  report: (message: string) => void,
) {
  if (values == null) return;
  if (!isRecord(values)) return report(`${source} is ignored: it must be an object of flag values.`);
  for (const [key, value] of Object.entries(values)) {
    if (['boolean', 'string', 'number', 'object'].includes(typeof value)) overrides.set(key, value);
    else if (value !== undefined) report(`${source}: "${key}" is ignored, as it is no JSON value.`);
  }
}
