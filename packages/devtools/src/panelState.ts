import type { FlagClient, Inspector } from 'halyard-flags';

/** What every part of the panel works on. */
export interface Model {
  client: FlagClient;
  inspector: Inspector;
  state: ReturnType<typeof createPanelState>;
}

function load(key: string): { open: boolean; overrides: [string, unknown][] } {
  try {
    const { open, overrides } = JSON.parse(sessionStorage.getItem(key) ?? '') as Record<string, unknown>;
    const entries = new Map(overrides as [unknown, unknown][]);
    return { open: open === true, overrides: [...entries].map(([flag, value]) => [String(flag), value ?? null]) };
  } catch {
    return { open: false, overrides: [] };
  }
}

/**
 * The panel's own overrides, and whether it is open. They are kept for the tab, and only a mounted panel applies them,
 * so an app without the panel never meets one.
 */
export function createPanelState(inspector: Inspector, name: string) {
  const storageKey = `halyard:v1:devtools${name && `:${name}`}`;
  const stored = load(storageKey);
  const own = new Map<string, unknown>();
  /** The overrides of the app or a test that the panel's have replaced. */
  const beneath = new Map<string, unknown>();
  let { open } = stored;

  function save() {
    try {
      sessionStorage.setItem(storageKey, JSON.stringify({ open, overrides: [...own] }));
    } catch {
      // Without storage the overrides last until the next load.
    }
  }

  function apply(entries: [string, unknown][]) {
    if (!inspector.acceptsOverrides || !entries.length) return;
    for (const [key, value] of entries) {
      if (!own.has(key) && inspector.overrides().has(key)) beneath.set(key, inspector.overrides().get(key));
      own.set(key, value);
    }
    inspector.changeOverrides(entries);
  }

  /** Returns the keys that the app or a test has since overridden or cleared, which are then no longer the panel's. */
  function dropReplaced() {
    const replaced = [...own.keys()].filter((key) => !Object.is(inspector.overrides().get(key), own.get(key)));
    for (const key of replaced) {
      own.delete(key);
      beneath.delete(key);
    }
    return replaced;
  }

  apply(stored.overrides);

  return {
    get open() {
      return open;
    },
    set open(next) {
      if (open === next) return;
      open = next;
      save();
    },

    override(key: string, value: unknown) {
      apply([[key, value]]);
      save();
    },

    /** Ends these overrides, whoever made them. */
    reset(keys: readonly string[]) {
      inspector.changeOverrides([], keys);
      dropReplaced();
      save();
    },

    forgetReplaced() {
      if (dropReplaced().length) save();
    },

    /** Takes the panel's overrides off the client. They stay stored, for a panel that mounts again. */
    withdraw() {
      dropReplaced();
      if (own.size) inspector.changeOverrides(beneath, own.keys());
    },
  };
}
