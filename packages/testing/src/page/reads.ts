import type { Feature, Hook } from 'halyard-flags';

export type Reads = ReturnType<typeof createReads>;

/** Notes what one client's direct reads and committed renders have given. */
export function createReads(onChange: () => void) {
  const latest = new Map<string, Feature>();
  const unreported = new Map<string, Feature>();

  const hook: Hook = {
    finally({ flagKey }, feature) {
      if (latest.get(flagKey) === feature) return;
      latest.set(flagKey, feature);
      unreported.set(flagKey, feature);
      onChange();
    },
  };

  return {
    hook,
    keys: () => [...latest.keys()],
    /** The results that are new since the last call. */
    take() {
      const features = [...unreported.values()];
      unreported.clear();
      return features;
    },
  };
}
