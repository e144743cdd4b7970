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
  /** The flags that the used ones now depend on, where rules are evaluated in the page. */
  prerequisites(): string[];
  /** The keys that the backend or the snapshot has, without those that are only overridden. */
  known(): string[];
  /** The latest fallback that a read of this flag has returned, while the flag has no fitting value. */
  fallback(key: string): unknown;
  overrides(): ReadonlyMap<string, unknown>;
  /** Sets and ends overrides in one step, so that no render sees half of them. */
  changeOverrides(set: Iterable<readonly [key: string, value: unknown]>, ended?: Iterable<string>): void;
  /** The newest exposures. Looking takes none away from a listener that attaches late. */
  exposures(): readonly Exposure[];
  /** Calls back after any change, a flag's first use, or an exposure. Returns the undo. */
  subscribe(listener: () => void): () => void;
  /** Keeps the client in a status, with that status's reads and no timer, until called with `ready`. */
  hold(status: Status): void;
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
  const heldError = new Error('A test keeps the client in this status.');

  function* usedSlots() {
    for (const type of ['boolean', 'string', 'number', 'object'] as const) {
      for (const [key, { used }] of results.tables[type] ?? []) if (used) yield { key, type };
    }
  }

  return {
    acceptsOverrides: shared.acceptsOverrides,
    isSticky: !!sticky,
    overrides: () => options.overrides,
    exposures: () => [...shared.exposures.latest],
    known: () => [...(state.view.flags?.keys() ?? []), ...Object.keys(state.view.snapshot?.flags ?? {})],
    fallback: (key) => results.slotOf(key, 'boolean').fallbacks?.at(-1)?.value,

    used() {
      const features = new Map<string, Feature>();
      for (const { key, type } of usedSlots()) features.set(key, results.slotOf(key, type).feature);
      return [...features.values()];
    },

    prerequisites() {
      const { flags } = state.view;
      const asked = new Set<string>();
      // Rules ask for the override of each prerequisite that they reach.
      const subject = { ...engine.subject(), override: (key: string) => (asked.add(key), options.overrides.get(key)) };
      for (const { key, type } of flags?.rules ? usedSlots() : []) {
        if (!options.overrides.has(key)) attempt(() => flags?.evaluate(key, subject, type));
      }
      return [...asked];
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
