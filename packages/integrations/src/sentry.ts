import type { Feature, Hook } from 'halyard-flags';

/** Sentry's `featureFlagsIntegration()`. */
interface FlagsIntegration {
  addFeatureFlag(name: string, value: boolean): void;
}

/** What tells a value that is no boolean from the flag's others. An object's content stays out of reports. */
const labelOf = ({ variant, value }: Feature) =>
  variant ?? (typeof value === 'string' || typeof value === 'number' ? value : undefined);

/**
 * A hook that puts the flags that were read on Sentry's error reports. Sentry keeps booleans only, so any other value
 * is listed as `key:variant`, or else as `key:value`.
 */
export function sentryHook(integration: FlagsIntegration): Hook {
  if (!integration?.addFeatureFlag) throw new TypeError("sentryHook() needs Sentry's `featureFlagsIntegration()`.");
  const shown = new Map<string, string>();

  return {
    finally({ flagKey }, feature) {
      const label = typeof feature.value === 'boolean' ? undefined : labelOf(feature);
      const name = label === undefined ? flagKey : `${flagKey}:${label}`;
      const before = shown.get(flagKey);
      if (before && before !== name) integration.addFeatureFlag(before, false);
      // A page's reports share one list. On a server each request has its own, and the last value was another user's.
      if (globalThis.document) shown.set(flagKey, name);
      integration.addFeatureFlag(name, label !== undefined || feature.on);
    },
  };
}
