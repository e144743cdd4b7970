import type { Exposure, FlagClient, Hold, Status } from 'halyard-flags';
import { keepIn } from '../status';
import type { Plan, Report } from './messages';
import type { Reads } from './reads';
import type { Source } from './replaceable';

interface Parts {
  client: FlagClient;
  overrides: Map<string, unknown>;
  exposures: readonly Exposure[];
  hold: Hold;
  source: Source;
  reads: Reads;
  /** The page's own `__TEST_FEATURES__`. */
  pageValues: unknown;
}

export type Follower = ReturnType<typeof createFollower>;

/** Makes one client follow a test's plans, and reports what it does. */
export function createFollower({ client, overrides, exposures, hold, source, reads, pageValues }: Parts) {
  const fromPage = [...overrides].filter(([key]) => Object.hasOwn(pageValues ?? {}, key));
  const reported = new WeakSet<Exposure>();
  let applied = new Map(fromPage);
  let held: Status = 'ready';

  /** The keys of the backend or the snapshot. The client's own list has the overridden ones too. */
  function knownKeys() {
    const entries = [...overrides];
    overrides.clear();
    const keys = client.keys();
    for (const [key, value] of entries) overrides.set(key, value);
    return keys;
  }

  return {
    /** Changes only what differs from the last plan, so that the app's and the panel's own overrides stay. */
    follow({ overrides: planned, cleared, rules, status }: Plan) {
      const kept = fromPage.filter(([key]) => cleared !== 'all' && !cleared.includes(key));
      const wanted = new Map([...kept, ...planned]);
      const changed = [...wanted].filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(applied.get(key)));
      const ended = [...applied.keys()].filter((key) => !wanted.has(key));
      applied = wanted;
      // One announcement for all, so that no render sees half of them.
      for (const [key, value] of changed) overrides.set(key, value);
      if (changed.length || ended.length) client.clearOverrides(ended);
      source.serve(rules);
      if (status !== held) keepIn((held = status), hold);
    },

    report({ version }: Plan): Report {
      const read = reads.keys();
      const unread = [...applied.keys()].filter((key) => !read.includes(key));
      const evaluated = read.filter((key) => !overrides.has(key));
      const fresh = exposures.filter((exposure) => !reported.has(exposure));
      for (const exposure of fresh) reported.add(exposure);
      return {
        version,
        status: client.status,
        features: reads.take(),
        exposures: fresh,
        overridden: [...applied.keys()],
        prerequisites: unread.length ? source.prerequisites(evaluated, client.context, overrides) : [],
        known: unread.length ? knownKeys().filter((key) => applied.has(key)) : [],
      };
    },
  };
}
