import type { FlagReader, Status } from './api';
import { attempt } from './attempt';
import type { Feature } from './feature';
import type { Exposure } from './options';

/** @internal A view into a client for test helpers and the panel. Nothing here counts as a read. */
export interface Inspector {
  /** Whether overrides from outside the app's code are allowed. */
  readonly acceptsOverrides: boolean;
  /** The current result of each flag that the app has used, by a direct read or a committed render. */
  used(): Feature[];
  overrides(): ReadonlyMap<string, unknown>;
  /** The newest exposures. Looking takes none away from a listener that attaches late. */
  exposures(): readonly Exposure[];
  /** Calls back after any change, a flag's first use, or an exposure. Returns the undo. */
  subscribe(listener: () => void): () => void;
  /** Keeps the client in a status, with that status's reads and no timer, until called with `ready`. */
  hold(status: Status): void;
  /** Empties the current user's sticky documents, so that experiments assign them anew. */
  clearAssignments(): Promise<void>;
}

/** @internal */
export function inspect(client: FlagReader): Inspector {
  const engine = client.internals();
  const { session, sticky, shared, options } = engine;
  const { state } = session;
  const heldError = new Error('A test keeps the client in this status.');

  return {
    acceptsOverrides: shared.acceptsOverrides,
    overrides: () => options.overrides,
    exposures: () => [...shared.exposures.latest],

    used() {
      const features = new Map<string, Feature>();
      for (const [type, table] of Object.entries(engine.results.tables)) {
        for (const [key, slot] of table) {
          if (slot.used) features.set(key, engine.results.slotOf(key, type as 'boolean').feature);
        }
      }
      return [...features.values()];
    },

    subscribe(listener) {
      const undos = [options.events.on('update', listener), options.events.on('activity', listener)];
      return () => undos.forEach((undo) => undo());
    },

    hold(status) {
      state.held = status === 'ready' ? undefined : status;
      state.heldError = status === 'error' ? heldError : undefined;
      session.settle();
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
