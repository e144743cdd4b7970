import type { FlagReader } from '../contract/api';
import type { Exposure } from '../contract/events';
import type { Feature } from '../contract/feature';
import type { Hold } from '../contract/harness';
import { clearDocuments } from '../effects/sticky';
import { engineOf, touch } from '../reads/engine';
import { featureFor, slotOf, tablesOf } from '../reads/results';
import { hold } from '../state/session';
import { listen } from '../support/emitter';

/** @internal A view into a client for test helpers and the panel. Nothing here counts as a read. */
export interface Inspector {
  /** Whether overrides from outside the app's code are allowed. */
  readonly acceptsOverrides: boolean;
  /** The current result of each flag that the app has used, by a direct read or a committed render. */
  used(): Feature[];
  /** The latest fallback that a read of this flag has returned, while the flag has no fitting value. */
  fallback(key: string): unknown;
  /** Every value that the flag's rules can give, where the backend knows them. */
  values(key: string): readonly unknown[] | undefined;
  overrides(): ReadonlyMap<string, unknown>;
  /** Sets and ends overrides in one step, so that no render sees half of them. */
  changeOverrides(set: Iterable<readonly [key: string, value: unknown]>, ended?: Iterable<string>): void;
  /** The newest exposures. Looking takes none away from a listener that attaches late. */
  exposures(): readonly Exposure[];
  /** Calls back after any change, a flag's first use, or an exposure. Returns the undo. */
  subscribe(listener: () => void): () => void;
  hold: Hold;
  /** Whether sticky bucketing is on. */
  readonly isSticky: boolean;
  /** Empties the current user's sticky documents, so that experiments assign them anew. */
  clearAssignments(): Promise<void>;
}

/** @internal */
export function inspect(client: FlagReader): Inspector {
  const engine = engineOf(client);
  const { session, sticky, overrides, events, results } = engine;

  return {
    acceptsOverrides: engine.shared.acceptsOverrides,
    isSticky: !!sticky,
    overrides: () => overrides,
    exposures: () => [...engine.exposures.latest],
    values: (key) => engine.view.flags?.values?.(key),
    hold: (status, error) => hold(session, status, error),
    fallback: (key) =>
      tablesOf(results)
        .flatMap(([, table]) => table.get(key)?.fallbacks ?? [])
        .at(-1)?.value,

    used() {
      const features = new Map<string, Feature>();
      for (const [type, table] of tablesOf(results)) {
        for (const [key, { used }] of table) if (used) features.set(key, featureFor(slotOf(results, key, type)));
      }
      return [...features.values()];
    },

    changeOverrides(set, ended = []) {
      for (const key of ended) overrides.delete(key);
      for (const [key, value] of set) overrides.set(key, value);
      touch(engine);
    },

    subscribe(listener) {
      const undos = [listen(events, 'update', listener), listen(events, 'activity', listener)];
      return () => undos.forEach((undo) => undo());
    },

    async clearAssignments() {
      if (sticky) await clearDocuments(sticky, session.user);
      touch(engine);
    },
  };
}
