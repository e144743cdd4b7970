import { inspect, type FlagClient, type Status } from 'halyard-flags';
import type { Plan, Report } from './messages';

export type Follower = ReturnType<typeof createFollower>;

/** Makes one client follow a test's plans, and reports what it does. `pageValues` is `__TEST_FEATURES__`. */
export function createFollower(client: FlagClient, pageValues: unknown, onChange: () => void) {
  const inspector = inspect(client);
  const fromPage = [...inspector.overrides()].filter(([key]) => Object.hasOwn(pageValues ?? {}, key));
  const reported = new Set<unknown>();
  const latest = new Map<string, unknown>();
  let applied = new Map(fromPage);
  let held: Status = 'ready';

  const isNew = (item: unknown) => !reported.has(item) && !!reported.add(item);
  inspector.subscribe(onChange);

  return {
    /** Changes only what differs from the last plan, so that the app's and the panel's own overrides stay. */
    follow({ overrides, cleared, status }: Plan) {
      const kept = fromPage.filter(([key]) => cleared !== 'all' && !cleared.includes(key));
      const wanted = new Map([...kept, ...overrides]);
      const changed = [...wanted].filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(applied.get(key)));
      const ended = [...applied.keys()].filter((key) => !wanted.has(key));
      applied = wanted;
      if (changed.length || ended.length) inspector.changeOverrides(changed, ended);
      if (status !== held) inspector.hold((held = status));
    },

    report({ version }: Plan): Report {
      const features = inspector.used().filter((feature) => latest.get(feature.flagKey) !== feature);
      for (const feature of features) latest.set(feature.flagKey, feature);
      return {
        version,
        status: client.status,
        features,
        exposures: inspector.exposures().filter(isNew),
        overridden: [...applied.keys()],
        prerequisites: applied.size ? inspector.prerequisites() : [],
        known: inspector.known().filter(isNew),
      };
    },
  };
}
