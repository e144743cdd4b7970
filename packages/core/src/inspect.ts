import type { FlagReader } from './api';
import { attempt } from './attempt';
import type { Feature } from './feature';
import type { Hold } from './harness';
import type { Exposure } from './options';
import { featureFor } from './results';

/** @internal A view into a client for test helpers and the panel. Nothing here counts as a read. */
export interface Inspector {
  /** Whether overrides from outside the app's code are allowed. */
  readonly acceptsOverrides: boolean;
  /** The current result of each flag that the app has used, by a direct read or a committed render. */
  used(): Feature[];
  /** The latest fallback that a read of this flag has returned, while the flag has no fitting value. */
  fallback(key: string): unknown;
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
  const engine = client.internals();
  const { session, sticky, shared, options, results } = engine;
  const { state } = session;

  return {
    acceptsOverrides: shared.acceptsOverrides,
    isSticky: !!sticky,
    overrides: () => options.overrides,
    exposures: () => [...shared.exposures.latest],
    hold: session.hold,
    fallback: (key) =>
      Object.values(results.tables)
        .flatMap((table) => table.get(key)?.fallbacks ?? [])
        .at(-1)?.value,

    used() {
      const features = new Map<string, Feature>();
      for (const type of ['boolean', 'string', 'number', 'object'] as const) {
        for (const [key, { used }] of results.tables[type] ?? []) {
          if (used) features.set(key, featureFor(results.slotOf(key, type)));
        }
      }
      return [...features.values()];
    },

    changeOverrides(set, ended = []) {
      for (const key of ended) options.overrides.delete(key);
      for (const [key, value] of set) options.overrides.set(key, value);
      engine.touch();
    },

    subscribe(listener) {
      const undos = [options.events.on('update', listener), options.events.on('activity', listener)];
      return () => undos.forEach((undo) => undo());
    },

    async clearAssignments() {
      if (!sticky) return;
      const known = sticky.entries.values();
      const names = new Set([...(state.flags?.stickyAttributes?.() ?? []), ...known.map((one) => one.attributeName)]);
      for (const attributeName of names) {
        const value = state.context[attributeName];
        if (typeof value !== 'string' && typeof value !== 'number') continue;
        const attributeValue = String(value);
        for (const entry of known) {
          if (entry.attributeName !== attributeName || entry.attributeValue !== attributeValue) continue;
          entry.made = {};
          entry.loaded &&= {};
        }
        const emptied = { attributeName, attributeValue, assignments: {} };
        await attempt(() => sticky.store.saveAssignments(emptied), shared.report);
      }
      engine.touch();
    },
  };
}
