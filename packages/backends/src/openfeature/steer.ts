import { ERROR, type EvaluationContext, type Lifecycle, READY, type WebProvider } from './provider';

/** What flagd's web provider and GO Feature Flag's have in common, privately. Each loads only through `fetchAll`. */
interface SelfFetching extends WebProvider {
  events: NonNullable<WebProvider['events']> & { emit(event: string, details?: unknown): void };
  fetchAll?: (context: EvaluationContext, ...rest: unknown[]) => Promise<void>;
  _flags: object;
  _retry?: number;
  _websocket?: { onclose: unknown };
}

const fetchesItself = (provider: WebProvider): provider is SelfFetching =>
  'fetchAll' in provider && '_flags' in provider;

/**
 * Takes over the loading of a provider that would fetch for the context of OpenFeature's global API, which is the
 * app's own and stays untouched. Until it is closed, each of its fetches is for our context, and ends in an event.
 */
export const steer = (provider: WebProvider) => (fetchesItself(provider) ? lifecycleOf(provider) : undefined);

function lifecycleOf(provider: SelfFetching): Lifecycle {
  const { fetchAll } = Object.getPrototypeOf(provider) as Required<SelfFetching>;
  let current: EvaluationContext | undefined;
  let sound = false;
  let starting: { resolve(): void; reject(cause: unknown): void } | undefined;

  async function load(context: EvaluationContext, ...rest: unknown[]) {
    // A late reply for the last user must not replace the flags of this one.
    const guarded = new Proxy(provider, {
      set: (target, name, value) => context !== current || Reflect.set(target, name, value),
    });
    sound = false;
    // flagd's provider refuses a date.
    await fetchAll.call(guarded, JSON.parse(JSON.stringify(context)) as EvaluationContext, ...rest);
    sound = context === current;
  }

  /** A fetch that the provider has begun. It never rejects: the provider would leave that unhandled, or hide it. */
  async function loadForProvider(_global: unknown, ...rest: unknown[]) {
    const context = current!;
    const failure = await load(context, ...rest).catch((cause: unknown) => ({ cause }));
    // The provider's own reaction comes first.
    setTimeout(() => {
      const waiting = starting;
      starting = undefined;
      if (failure) waiting?.reject(failure.cause);
      else waiting?.resolve();
      if (!waiting && context === current) provider.events.emit(failure ? ERROR : READY, failure?.cause);
    });
  }

  // The provider's own `onContextChange` adds only retries, and ends in `READY` even when they all fail.
  const change = (context: EvaluationContext) => load((current = context));

  return {
    initialize(context = {}) {
      if (current) return change(context);
      current = context;
      provider.fetchAll = loadForProvider;
      // The first fetch decides, as the provider's promise may hang after a failure or resolve in spite of it.
      return new Promise<void>((resolve, reject) => {
        starting = { resolve, reject };
        // Until its stream is open, the provider gives the reason `CACHED`.
        const opened = () => sound && !starting && provider.events.emit(READY);
        Promise.resolve(provider.initialize?.(context)).then(opened, reject);
      });
    },
    onContextChange: (_old, context) => change(context),
    onClose() {
      current = starting = undefined;
      delete provider.fetchAll;
      // Both take their own closing for a broken stream, and would reconnect.
      if (provider._websocket) provider._websocket.onclose = null;
      if (provider._retry !== undefined) provider._retry = Infinity;
      return provider.onClose?.();
    },
  };
}
