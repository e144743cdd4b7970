import type { FlagClient, Status } from 'halyard-flags';
import { withId } from './context';
import { createEmitter, type Emitter } from './emitter';
import { CHANGED, ERROR, type EvaluationContext, READY, type Resolution, STALE } from './provider';

/** What `toOpenFeature` returns: a `Provider` for `@openfeature/web-sdk`. */
export interface ClientProvider {
  readonly metadata: { readonly name: string };
  readonly runsOn: 'client';
  readonly events: Emitter;
  initialize(context?: EvaluationContext): Promise<void>;
  onContextChange(oldContext: EvaluationContext, newContext: EvaluationContext): Promise<void> | void;
  onClose(): Promise<void>;
  track(name: string, context: EvaluationContext, details?: Readonly<Record<string, unknown>>): void;
  resolveBooleanEvaluation(flagKey: string, defaultValue: boolean): Resolution<boolean>;
  resolveStringEvaluation(flagKey: string, defaultValue: string): Resolution<string>;
  resolveNumberEvaluation(flagKey: string, defaultValue: number): Resolution<number>;
  resolveObjectEvaluation<T>(flagKey: string, defaultValue: T): Resolution<T>;
}

const EVENTS: Partial<Record<Status, string>> = { ready: READY, stale: STALE, error: ERROR };

/** OpenFeature's metadata is flat. */
const scalars = (metadata: object) =>
  Object.fromEntries(Object.entries(metadata).filter(([, value]) => typeof value !== 'object'));

/**
 * A client as an OpenFeature web provider. OpenFeature's context replaces the client's, unless it is empty at the
 * start. Shutting the provider down leaves the client running.
 */
export function toOpenFeature(client: FlagClient): ClientProvider {
  if (typeof client?.setContext !== 'function') throw new TypeError('toOpenFeature() needs a client from createClient');
  const events = createEmitter();
  let subscriptions: (() => void)[] = [];
  /** How many of the SDK's calls are under way. It announces their outcome itself. */
  let calls = 0;
  let afterwards: ReturnType<typeof setTimeout> | undefined;

  function announceStatus() {
    const event = EVENTS[client.status];
    if (event && !calls) events.emit(event, { message: client.error?.message });
  }

  /** Runs one of the SDK's calls. It returns no promise where there is nothing to wait for, so nothing reconciles. */
  function during(task: () => Promise<Status>): Promise<void> | void {
    calls++;
    const settled = task();
    if (client.status === 'ready') return void calls--;
    return settled.then((status) => {
      calls--;
      if (status === 'error') {
        // The SDK announces no change here, and its readers would keep the last user's values.
        events.emit(CHANGED);
        throw client.error ?? new Error('The client has no flags.');
      }
      // The SDK takes a call that resolves for `READY`, so staleness can be told only after that.
      clearTimeout(afterwards);
      if (status === 'stale') afterwards = setTimeout(() => client.status === 'stale' && announceStatus());
    });
  }

  const setContext = (context: EvaluationContext) => client.setContext(withId(context));

  function resolve<T>(flagKey: string, defaultValue: T) {
    const feature = client.getFeature(flagKey, defaultValue);
    const { value, variant, reason, errorCode, errorMessage, flagMetadata } = feature;
    return { value: value as T, variant, reason, errorCode, errorMessage, flagMetadata: scalars(flagMetadata) };
  }

  function unsubscribe() {
    clearTimeout(afterwards);
    for (const undo of subscriptions) undo();
  }

  return {
    metadata: { name: 'halyard' },
    runsOn: 'client',
    events,
    async initialize(context = {}) {
      unsubscribe();
      subscriptions = [
        client.on('status', announceStatus),
        client.on('change', (flagsChanged) => calls || events.emit(CHANGED, { flagsChanged })),
      ];
      await during(() => {
        const changed = Object.keys(context).length > 0 && setContext(context);
        client.start();
        return Promise.resolve(changed).then(() => client.ready());
      });
    },
    onContextChange: (_old, context) => during(() => setContext(context)),
    onClose: () => Promise.resolve(unsubscribe()),
    track: (name, _context, details) => client.track(name, details),
    resolveBooleanEvaluation: resolve,
    resolveStringEvaluation: resolve,
    resolveNumberEvaluation: resolve,
    resolveObjectEvaluation: resolve,
  };
}
