import type { ContextInput, Experiment, FlagReader, ReadOptions, Snapshot } from 'halyard-flags';

/**
 * One component under test. A reader shows `JSON.stringify` of what it reads: `feature` the whole `Feature`, `value`
 * its value, `isOn` its `on`, `status` the status, `experiment` the `Result`. A gate shows the name of its branch:
 * `content`, `fallback`, `initializing` or `reconciling`.
 */
export interface Part {
  kind: 'feature' | 'value' | 'isOn' | 'status' | 'experiment' | 'gate';
  key?: string;
  fallback?: unknown;
  options?: ReadOptions;
  experiment?: Experiment;
  /** A gate's `value`. Without it, the gate is the kind that shows its content when the flag is on. */
  value?: unknown;
  /** Whether a gate has content for these states. It always has `content` and `fallback`. */
  initializing?: boolean;
  reconciling?: boolean;
  /** Puts the part into the fallback of a gate on this flag, whose content is empty. */
  unless?: string;
  /** Leaves the part out until `setVisible`. */
  hidden?: boolean;
  /** A reader calls this once in each render, with what it read; a gate's branch as it is created, with its name. */
  report(rendered: unknown): void;
  /** A reader calls this after its first read, as late as it can before the binding subscribes. */
  beforeSubscription?(): void;
}

/** A mounted app. Each promise resolves when the framework has rendered and run its effects. */
export interface App {
  /** The text of each part in the DOM. */
  texts(): string[];
  /** Gives the part at `index` another key. */
  setKey(index: number, key: string): Promise<void>;
  /** Changes the app's own state so that the part mounts or unmounts with the next render. Call it within `act`. */
  setVisible(index: number, visible: boolean): void;
  /** Changes the app's own user, which the provider has as `context`. Call it within `act`. */
  setUser(user: ContextInput): void;
  /** Gives the provider another snapshot, where a running app can. Call it within `act`. */
  offer?(snapshot: Snapshot): void;
  /** Renders every part again. Where a render evaluates its arguments, they are new but equal objects. */
  rerender(): Promise<void>;
  unmount(): Promise<void>;
}

/** What the shared behaviours need of a framework. */
export interface Adapter {
  /** Mounts the parts as siblings under one provider. Without a client there is no provider, and it rejects. Only with `login` has it a `context`. */
  mount(
    client: FlagReader | undefined,
    parts: Part[],
    snapshot?: Snapshot,
    login?: { user: ContextInput },
  ): Promise<App>;
  /** Has a reader read and report, in a render that never reaches the page. Resolves with the clean-up. */
  discard(client: FlagReader, part: Part): Promise<() => unknown>;
  /** Runs `change`, awaits what it returns, then lets the framework render. Nothing renders during a sync `change`. */
  act(change: () => unknown): Promise<void>;
  /** What the error for a missing provider must name. */
  remedy: RegExp;
}
