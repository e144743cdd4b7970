import type { FlagClient, FlagReader } from '../contract/api';
import { engineOf, type Engine } from '../reads/engine';
import { listen } from '../support/emitter';

/** What this file keeps for each client. */
interface Mounting extends Engine {
  /** How many bindings keep the client started. */
  mounts?: number;
  /** Whether flags were unconfirmed when a binding first mounted. */
  mountedBlank?: boolean;
  /** Ends a start that came ahead of a binding's mounting. */
  handOver?: () => void;
  /** Whether the client runs only until its cached flags have been checked. */
  isLingering?: boolean;
}

/** Whether a server that sent no snapshot rendered without flags: it had no cached ones, nor those that came later. */
export const serverHadNoFlags = (engine: Mounting) =>
  engine.mountedBlank ?? (engine.face.status === 'stale' && !engine.request && !!globalThis.window);

/** Whether the client has cached flags, and the backend has yet to say whether they still hold. */
const awaitsRevalidation = ({ session: { user, failure } }: Engine) => !!user.flags && !user.confirmed && !failure;

/**
 * @internal Tells a client that a binding has mounted in a browser, and returns the undo. A client that was not
 * running starts, and stops when the last binding has gone and its cached flags have been checked. A cached value
 * may be what has crashed the app, and stopping sooner would keep it for the next visit.
 */
export function mount(client: FlagReader): () => void {
  const engine: Mounting = engineOf(client);
  engine.mountedBlank ??= client.status !== 'ready';
  if (engine.request || (engine.session.started && !engine.mounts)) return () => {};
  const { start, stop } = client as FlagClient;
  engine.mounts = (engine.mounts ?? 0) + 1;
  engine.isLingering = false;
  start();
  engine.handOver?.();

  function release() {
    if (engine.mounts! > 1 || !awaitsRevalidation(engine)) return void (--engine.mounts! || stop());
    engine.isLingering = true;
    const stopListening = listen(engine.events, 'update', () => {
      stopListening();
      release();
    });
  }
  // Stopping waits a moment, so that StrictMode's unmount and remount keep one fetch and one stream.
  return () => void Promise.resolve().then(release);
}

/**
 * @internal For a binding that is about to render and may never mount, since a cached value can crash that render. A
 * client that is not running asks its backend once, so that the next visit has the mended value.
 */
export function revalidate(client: FlagReader): void {
  const engine = engineOf(client);
  // A microtask keeps this out of the render itself.
  if (globalThis.window) queueMicrotask(() => !engine.session.started && awaitsRevalidation(engine) && mount(client)());
}

/** How long a framework may take to mount after a wait. React holds a fallback for up to half a second. */
const MOUNT_GRACE = 2000;

/**
 * @internal Starts a client in a browser for a binding that can mount only once it has flags. The binding's `mount`
 * takes the client over; if that never comes, the client stops.
 */
export function startAhead(client: FlagReader): void {
  const engine: Mounting = engineOf(client);
  if (!globalThis.window || engine.request || (engine.session.started && !engine.isLingering)) return;
  const release = mount(client);
  const handOver = (engine.handOver = () => {
    engine.handOver = undefined;
    release();
  });
  const unclaimed = () => engine.handOver === handOver;
  void client
    .ready({ fresh: true })
    .then(() => unclaimed() && setTimeout(() => unclaimed() && handOver(), MOUNT_GRACE));
}
