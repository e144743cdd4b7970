import type { Backend } from 'halyard-flags';
import { firebaseFlags, textsOf, toSignals, type FirebaseValues } from './formats/firebase';
import { sdkBackend } from './sdk/backend';
import { digestedCache } from './sdk/cache';
import { watchDrift } from './sdk/drift';

/** The part of Firebase's `RemoteConfig` that the backend uses. */
export interface FirebaseSdk {
  settings: { minimumFetchIntervalMillis: number };
}

/** The functions of `firebase/remote-config` that the backend calls. */
export interface FirebaseFunctions<Sdk> {
  ensureInitialized(sdk: Sdk): Promise<unknown>;
  fetchConfig(sdk: Sdk): Promise<unknown>;
  activate(sdk: Sdk): Promise<unknown>;
  getAll(sdk: Sdk): FirebaseValues;
  setCustomSignals(sdk: Sdk, signals: Record<string, string | null>): Promise<unknown>;
  /** Leave it out to do without live updates. */
  onConfigUpdate?(sdk: Sdk, observer: { next(): void; error(error: Error): void; complete(): void }): () => void;
}

type Signals = Record<string, string>;

/** The SDK stores signals and merges new ones into them, but has no public way to read them. */
interface Internals {
  _storageCache?: { getCustomSignals?(): Signals | undefined };
}

/** A backend over the app's Remote Config. Its instance has no methods, so it comes with the module's functions. */
export function firebase<Sdk extends FirebaseSdk>(sdk: Sdk, functions: FirebaseFunctions<Sdk>): Backend {
  const memory = (sdk as Internals)?._storageCache;
  const needed = memory?.getCustomSignals && functions?.setCustomSignals;

  return sdkBackend('firebase', needed, (link) => {
    const stored = () => memory?.getCustomSignals?.() ?? {};
    const cache = digestedCache(link);
    let initialized = false;
    /** The signals that we are setting, until the SDK has them. */
    let setting: Signals | undefined;
    let turn: Promise<void> | undefined;

    async function setSignals(signals: Signals) {
      const dropped = Object.fromEntries(Object.keys(stored()).map((name) => [name, null]));
      await functions.setCustomSignals(sdk, { ...dropped, ...signals });
      // The SDK only logs a refusal, and keeps the last user's signals.
      if (Object.keys({ ...dropped, ...signals }).some((name) => stored()[name] !== signals[name])) {
        throw new Error('the custom signals were refused');
      }
      if (setting === signals) setting = undefined;
    }

    async function fetchAndActivate(previous: typeof turn, signals: Signals | undefined, mayReuse: boolean) {
      // The last reply would win, so requests take turns.
      await previous;
      if (signals) await setSignals(signals);
      const { settings } = sdk;
      const interval = settings.minimumFetchIntervalMillis;
      // Within its interval the SDK reuses its last reply, whoever that was for.
      if (!mayReuse) settings.minimumFetchIntervalMillis = -1;
      const fetching = functions.fetchConfig(sdk);
      settings.minimumFetchIntervalMillis = interval;
      await fetching;
      await functions.activate(sdk);
    }

    return {
      // The SDK keeps its signals in an order of its own.
      user: () => (initialized ? Object.fromEntries(Object.entries(setting ?? stored()).sort()) : undefined),
      values: () => textsOf(functions.getAll(sdk)),
      cache,
      toFlags: firebaseFlags,
      load(user) {
        if (user) setting = toSignals(user);
        return (turn = link.wait(fetchAndActivate(turn, setting, !turn && !!cache.holds(link.contents()))));
      },
      listen() {
        const ready = () => {
          initialized = true;
          link.update();
        };
        functions.ensureInitialized(sdk).then(ready, ready);
        const unwatch = watchDrift(link);
        const unsubscribe = functions.onConfigUpdate?.(sdk, {
          next: () => void functions.activate(sdk).then(() => link.update(), link.update),
          error: link.update,
          complete() {},
        });
        return () => {
          unwatch();
          unsubscribe?.();
        };
      },
    };
  });
}
