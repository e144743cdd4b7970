import { createClient } from './client';
import type { FlagClient, FlagReader } from './contract/api';
import { PENDING } from './state/user';

const nothing = () => {};

const READS = ['isOn', 'isOff', 'getValue', 'getFeature', 'peek', 'keys', 'dehydrate', 'internals', 'forContext'];

const AWAITED = ['setContext', 'updateContext', 'refresh', 'close'];

type Members = Record<string, (...parameters: unknown[]) => unknown>;

/** Tells a listener that was added early of what it has missed: the client's arrival, as a change. */
function catchUp(client: FlagReader, name: string, [subject, listener]: unknown[]) {
  const tell = listener as (payload: unknown) => void;
  if (client.status === 'initializing') return;
  if (name === 'subscribe') tell(client.peek(subject as string));
  else if (subject === 'status') tell(client.status);
  else if (subject === 'change') tell(client.keys());
}

/**
 * @internal Takes the place of a client that cannot be created yet, for code that asks early, such as an interceptor.
 * Its reads give fallbacks, and its other calls wait. After `resolve`, it forwards all to the client.
 * `onWait` hears when somebody awaits flags, which cannot come without the client.
 */
export function createStandIn(onWait: () => void) {
  const empty = createClient({
    backend: { connect: () => ({}) },
    context: PENDING,
    autoStart: false,
    storage: false,
    overrides: false,
    logger: { debug: nothing, error: nothing },
  });
  let target: FlagReader = empty;
  const waiting = new Set<() => void>();

  /** Resolves when there is a client, or when the wait for one has ended. */
  function whenResolved() {
    onWait();
    return empty.ready();
  }

  function call(name: string, parameters: unknown[]): unknown {
    const forward = () => (target as unknown as Members)[name]!(...parameters);
    if (target !== empty || READS.includes(name)) return forward();
    if (name === 'ready') return whenResolved().then(forward);
    if (name !== 'on' && name !== 'subscribe') {
      const result = new Promise((resolve) => waiting.add(() => resolve(forward())));
      // An initializer may await these, and the client must not wait for that initializer in turn.
      if (AWAITED.includes(name)) onWait();
      return result;
    }

    let unsubscribe = () => void waiting.delete(subscribe);
    function subscribe() {
      unsubscribe = forward() as typeof unsubscribe;
      catchUp(target, name, parameters);
    }
    waiting.add(subscribe);
    return () => unsubscribe();
  }

  return {
    client: new Proxy({} as FlagClient, {
      has: (_, name) => name in target,
      get(_, name: string) {
        const member: unknown = Reflect.get(target, name);
        return typeof member === 'function' ? (...parameters: unknown[]) => call(name, parameters) : member;
      },
    }),
    whenResolved,
    /** Starts the wait for the client, after which the status is `error`. */
    expect: empty.start,
    resolve(client: FlagReader) {
      target = client;
      for (const task of waiting) task();
      void empty.close();
    },
    reject: (error: unknown) => void empty.setContext(Promise.reject(error as Error)),
  };
}
