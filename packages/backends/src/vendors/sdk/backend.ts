import type { Backend, BackendHost, Connection } from 'halyard-flags';
import { withoutId } from '../../withoutId';
import { isSignedIn, toUser } from './user';
import type { Attributes, Link, State, User, Vendor } from './vendor';

/** Milliseconds after which a load that has not ended is begun again. Some SDKs set no limit. */
const LOAD_LIMIT = 30_000;

/** Milliseconds before the next attempt, at most 30 s. The jitter keeps clients from coming back all at once. */
const pause = (retries: number) => Math.min(2 ** retries, 30) * 500 * (1 + Math.random());

const json = JSON.stringify;

/**
 * A backend over an SDK that holds one user. It keeps that user and the client's context the same, whichever changes,
 * and serves the SDK's flags only when they are known to be that user's. `needed` is a member that the SDK must have.
 */
export function sdkBackend<Values>(name: string, needed: unknown, open: (link: Link) => Vendor<Values>): Backend {
  if (!needed) throw new TypeError(`${name}() needs an instance of a supported SDK.`);
  return { connect: (host) => connect(name, open, host) };
}

function connect<Values>(name: string, open: (link: Link) => Vendor<Values>, host: BackendHost): Connection {
  /** The reads that the vendor has yet to hear of, each with a test of whether the SDK has the value that was shown. */
  const due = new Map<string, () => boolean>();
  const reported = new Set<string>();
  let context: Attributes;
  /** That context as the SDK's user. */
  let own: User = {};
  /** Whom the SDK was last asked for, and whether the context has changed since. */
  let wanted: User | undefined;
  let unasked = true;
  /** The first context with what the SDK adds to it, until the client has been told. */
  let adopted: User | undefined;
  /** The SDK's user as last seen. */
  let known: string | undefined;
  let state: State = 'outdated';
  /** The user and values that were last published, as `contents`; unset until there are some for this context. */
  let served: string | undefined;
  let unlisten: (() => void) | undefined;
  /** Whether the SDK's events are echoes of our own calls. */
  let calling = false;
  let awaited: Promise<unknown>;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let retries = 0;

  const contents = () => json([vendor.user(), vendor.values()]);

  const vendor = open({
    name,
    storage: host.storage,
    update,
    contents,
    confirmed: () => state === 'loaded' && served,
    wait(loading) {
      awaited = loading;
      update('loading');
      const end = (outcome: State) => void (awaited === loading && update(outcome));
      return loading.then(
        () => end('loaded'),
        (cause?: Error) => end(new Error(`${name} gave no flags: ${cause?.message}`, { cause })),
      );
    },
  });

  function update(next?: State): unknown {
    if (calling) return;
    state = next ?? state;
    const user = unlisten && vendor.user();
    if (!user) return;
    const changed = known && known !== json(user);
    known = json(user);
    if (changed) {
      state = next ?? 'outdated';
      served = adopted = undefined;
      // A context that is newer still wins.
      if (!unasked) follow((wanted = user));
    }
    if (unasked) {
      // The default visitor, or a first context that names nobody else, adds to the user that the app has given the SDK.
      const adds = (!wanted || host.isDefaultVisitor?.(context)) && !own.anonymous && (own.id ?? user.id) === user.id;
      const asked = adds ? { ...user, ...own } : own;
      if (json({ ...own, ...asked }) !== json(own)) adopted = asked;
      if (json(asked) !== known && json(asked) !== json(wanted)) state = 'outdated';
      wanted = asked;
      unasked = false;
    }
    return state === 'outdated' ? load() : publish();
  }

  /** Tells the client of a user that the app has given the SDK. */
  function follow(user: User) {
    if (host.setContext) host.setContext(user, { reset: isSignedIn(own) && !isSignedIn(user) });
    // A host that does not follow, such as `shadow`, must not take these flags for its own user's.
    else context = own = user;
  }

  function load() {
    calling = true;
    try {
      return vendor.load(json(wanted) === known ? undefined : wanted);
    } finally {
      calling = false;
      known = json(vendor.user());
      update('loading');
    }
  }

  function publish() {
    const loaded = state === 'loaded';
    clearTimeout(timer);
    if (loaded) retries = 0;
    else timer = setTimeout(update, state === 'loading' ? LOAD_LIMIT : pause(retries++), 'outdated');
    if (loaded || (!served && vendor.cache.holds(contents()))) {
      served = contents();
      vendor.cache.note?.(served);
      reported.clear();
      host.publish(vendor.toFlags(vendor.values()), { context, cached: !loaded });
    }
    if (state instanceof Error) host.fail(state);
    flush();
    if (adopted && state === 'loaded') host.setContext?.(adopted);
  }

  function flush() {
    if (!served || known !== json(vendor.user())) return;
    for (const [key, agrees] of due) {
      if (!agrees()) continue;
      due.delete(key);
      reported.add(key);
      vendor.report?.(key);
    }
  }

  return {
    name,
    start() {
      unlisten = vendor.listen();
      update();
    },
    stop() {
      unlisten = void unlisten?.();
      clearTimeout(timer);
      state = 'outdated';
    },
    refresh: () => update('outdated') as Promise<void>,
    setContext(next) {
      context = next;
      // The default visitor leaves the SDK its own user, unless she comes with a logout.
      const isLogout = (own.id ?? own.anonymous) && { anonymous: true };
      own = host.isDefaultVisitor?.(next) ? { ...withoutId(next), ...(isLogout as object) } : toUser(next);
      unasked = true;
      served = adopted = undefined;
      due.clear();
      reported.clear();
      update();
    },
    hooks: [
      {
        after({ flagKey: key, flagValueType: type, defaultValue, context: reader }, { value, source }) {
          // While reconciling, the value is the last user's.
          if (reader !== context || source === 'override' || reported.has(key)) return;
          // A snapshot's value may be shown before the SDK has flags, and counts only if the SDK agrees with it.
          due.set(key, () => {
            const held = vendor.toFlags(vendor.values()).evaluate(key, undefined as never, type);
            return !!held && json(held.value ?? defaultValue) === json(value);
          });
          flush();
        },
      },
    ],
  };
}
