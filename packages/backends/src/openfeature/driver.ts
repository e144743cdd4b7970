import type { BackendHost } from 'halyard-flags';
import type { Evaluation, ValueType } from '../../../rules/src';
import { after, backOff, createScope, type Scope } from '../../../transport/src';
import type { Attributes } from '../http';
import { withTargetingKey } from './context';
import { CHANGED, ERROR, type EventDetails, READY, STALE, type WebProvider } from './provider';
import { providerFlags } from './providerFlags';
import { resolve } from './resolve';
import { failedSilently, isPaused, staleMeansFailure } from './silentFailure';
import { steer } from './steer';

/** A client, as the driver sees it. */
export interface User {
  host: BackendHost;
  context: Attributes;
  /** The keys that it has read, each with a type to read it by. */
  asked: Map<string, ValueType>;
  /** Receives each context once the provider holds it. */
  onHeld(context: Attributes): void;
}

/** A call of `initialize` or `onContextChange`. */
interface Call {
  context: Attributes;
  /** Whether it is the call of `initialize`. */
  first: boolean;
  /** Ends when the call has settled or is overdue. */
  wait?: Scope;
  /** Whether it has taken so long that the next call need not wait for it. */
  overdue?: boolean;
  /** Whether an older call has finished meanwhile, and may have put its user's flags back. */
  spoiled?: boolean;
  /** An error event during the call. */
  reported?: EventDetails;
}

const FATAL = 'PROVIDER_FATAL';
const PAUSED: EventDetails = { message: 'its server has asked for a pause' };
const NOT_HELD: Evaluation = { errorCode: 'PROVIDER_NOT_READY', errorMessage: 'The provider holds another context.' };

/** Keeps a provider on the context of the client that uses it, and turns its events into that client's status. */
export function createDriver(provider: WebProvider) {
  const steered = steer(provider);
  const lifecycle = steered ?? provider;
  let user: User | undefined;
  let running: Scope | undefined;
  let initialized = false;
  /** The context that the provider was last given, the one before, and the one whose flags it is known to have. */
  let given: Attributes | undefined;
  let previous: Attributes | undefined;
  let held: Attributes | undefined;
  let call: Call | undefined;
  let reading = false;
  /** Whether the provider has ever been ready, and whether it is stale or has failed now. */
  let served = false;
  let troubled = false;
  let failure: { cause: unknown; recover: () => void } | undefined;
  let retry: Scope | undefined;
  let retrying: (() => void) | undefined;
  let retries = 0;

  function read(key: string, type: ValueType, context: Attributes): Evaluation {
    if (context !== held) return NOT_HELD;
    const nested = reading;
    reading = true;
    const evaluation = resolve(provider, key, type, withTargetingKey(context));
    reading = nested;
    return evaluation;
  }

  /** Has the client read its flags anew, provided that the provider has them. */
  function publish(cached = false) {
    if (!user || user.context !== held) return;
    const { host, context, asked } = user;
    served = true;
    troubled = cached;
    if (!cached) {
      retry?.end();
      retries = 0;
      failure = undefined;
    }
    const flags = providerFlags(asked, (key, type) => read(key, type, context));
    host.publish(flags, { context, cached });
  }

  function fail(cause: unknown, recover: () => void) {
    const { message, code, errorCode } = Object(cause) as EventDetails & { code?: unknown };
    const reason = (typeof cause === 'string' ? cause : message) || 'it gave no reason';
    troubled = true;
    failure = { cause, recover };
    if ((code ?? errorCode) === FATAL) retry?.end();
    else retryLater(recover);
    user?.host.fail(new Error(`The provider ${provider.metadata.name} failed: ${reason}`, { cause }), true);
  }

  function retryLater(recover: () => void) {
    // A provider may report errors more often than we retry, and starting the wait anew for each would never end it.
    if (retry && !retry.ended && retrying === recover) return;
    retrying = recover;
    retry?.end();
    retry = running && after(running, backOff(retries++), recover);
  }

  /** Some providers announce their recovery only during a good read, and the client remembers its results. */
  function probe() {
    if (!user) return;
    retryLater(probe);
    const { asked, context } = user;
    [...asked].some(([key, type]) => !read(key, type, context).errorCode);
  }

  /** Gives the provider the client's context. Calls take turns, since crossing ones may leave it on the older user. */
  function sync() {
    if (!user || !running) return;
    // A second `initialize` beside the first would make some providers open everything twice.
    if (call && !(initialized && call.overdue)) return;
    const { context } = user;
    retry?.end();
    // A retry repeats the change, as providers that find the old and the new key equal do nothing.
    if (context !== given) [previous, given] = [given, context];
    const current: Call = (call = { context, first: !initialized });
    const end = (rejection?: { cause: unknown }) => finish(current, rejection);
    const next = withTargetingKey(context);
    if (!current.first && isPaused(provider)) current.reported = PAUSED;
    limitWait(current);

    let outcome: unknown;
    try {
      outcome = current.first
        ? lifecycle.initialize?.(next)
        : lifecycle.onContextChange?.(withTargetingKey(previous ?? {}), next);
    } catch (cause) {
      return end({ cause });
    }
    if (!outcome) return end();
    Promise.resolve(outcome).then(
      () => end(),
      (cause: unknown) => end({ cause }),
    );
  }

  /** A call that hangs is overtaken by the next context at once, and otherwise repeated, ever more patiently. */
  function limitWait(pending: Call) {
    if (!user || !running) return;
    pending.wait = after(running, user.host.timeout, () => {
      pending.overdue = true;
      if (call !== pending) return;
      if (pending.context === user?.context) retryLater(sync);
      else sync();
    });
  }

  function finish(finished: Call, rejection?: { cause: unknown }): void {
    const { context, first, reported, spoiled, wait } = finished;
    wait?.end();
    if (rejection && finished !== call) return;
    // What `initialize` has opened since the shutdown would stay open.
    if (!given) return void (first && shutDown().catch(() => {}));
    if (context !== given) {
      held = undefined;
      if (call) call.spoiled = true;
      return sync();
    }
    call = undefined;
    initialized ||= !rejection;
    // A failed change of context leaves the last user's flags in the provider.
    if (!rejection && !spoiled && (first || !reported)) hold(context);

    if (spoiled || context !== user?.context) sync();
    else if (rejection) fail(rejection.cause, sync);
    // An `initialize` that failed may resolve all the same.
    else if (reported) fail(reported, first ? probe : sync);
    else if (first && failedSilently(provider))
      fail('it could not initialize', provider.onContextChange ? sync : probe);
    // A provider that is told of no context change has not recovered by one.
    else if (failure && !first && !provider.onContextChange) carryOver(failure.cause);
    else publish();
  }

  function hold(context: Attributes | undefined) {
    held = context;
    if (context) user?.onHeld(context);
  }

  function carryOver(cause: unknown) {
    if (served) publish(true);
    fail(cause, probe);
  }

  async function shutDown() {
    await lifecycle.onClose?.();
  }

  /** Brings the client up to date now, without taking a failed provider for a sound one. */
  function catchUp() {
    if (call || user?.context !== held) sync();
    else if (failure) failure.recover();
    else publish(troubled);
  }

  const handlers: Record<string, (details?: EventDetails) => void> = {
    [READY]() {
      if (reading) return void (troubled && Promise.resolve().then(() => troubled && publish()));
      // Some providers end every change of context with this event, one that has failed too.
      if (call?.first) call.reported = undefined;
      if (initialized) return publish();
      initialized = true;
      hold(given);
      if (user?.context === held) publish();
      else sync();
    },
    [CHANGED]() {
      if (!reading && !call) publish();
    },
    // A read's error is that read's alone.
    [ERROR](details = {}) {
      if (reading) return;
      if (call) call.reported = details;
      else fail(details, user?.context === held && !steered ? probe : sync);
    },
    // As a rule the end of a call ends the staleness announced during it, whether or not a ready event follows.
    [STALE](details = {}) {
      if (reading) return;
      if (!call && served) publish(true);
      else if (call && !call.first && staleMeansFailure(provider)) call.reported = details;
    },
  };

  return {
    start(next: User) {
      if (user) throw new Error('A provider holds one context, so it cannot serve two clients at once.');
      user = next;
      running = createScope();
      for (const [event, handler] of Object.entries(handlers)) {
        provider.events?.addHandler(event, handler);
        running.onEnd(() => provider.events?.removeHandler(event, handler));
      }
      // Its timer ended with the last `stop`.
      if (call) limitWait(call);
      catchUp();
    },

    stop(leaving: User) {
      if (user !== leaving) return;
      running?.end();
      user = running = undefined;
    },

    /** Follows a change of the client's context. */
    follow(changed: User) {
      if (user === changed) sync();
    },

    /** Settles when the provider has answered, or has taken too long. */
    refresh(asking: User) {
      if (user !== asking) return;
      catchUp();
      const wait = call?.wait;
      // The promise's listeners run after `finish` has told the client.
      return wait && new Promise<void>((resolve) => wait.onEnd(resolve));
    },

    holds: (context: Attributes) => context === held,

    /** Shuts the provider down, unless another client has taken it over. */
    async close() {
      if (user || !given) return;
      initialized = served = troubled = false;
      given = previous = held = call = failure = undefined;
      await shutDown();
    },
  };
}
