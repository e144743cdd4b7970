import type { FlagClient, FlagReader } from '../contract/api';
import { engineOf, type Engine } from '../reads/engine';

/** What this file keeps for each client. */
interface Mounting extends Engine {
  /** How many bindings keep the client started. */
  mounts?: number;
  /** Whether flags were unconfirmed when a binding first mounted. */
  mountedBlank?: boolean;
  /** Ends a start that came ahead of a binding's mounting. */
  handOver?: () => void;
}

/** Whether a server that sent no snapshot rendered without flags: it had no cached ones, nor those that came later. */
export const serverHadNoFlags = (engine: Mounting) =>
  engine.mountedBlank ?? (engine.face.status === 'stale' && !engine.request && !!globalThis.window);

/**
 * @internal Tells a client that a binding has mounted in a browser, and returns the undo. A client that was not
 * running starts, and stops when the last binding has gone.
 */
export function mount(client: FlagReader): () => void {
  const engine: Mounting = engineOf(client);
  engine.mountedBlank ??= client.status !== 'ready';
  if (engine.request || (engine.session.started && !engine.mounts)) return () => {};
  const { start, stop } = client as FlagClient;
  engine.mounts = (engine.mounts ?? 0) + 1;
  start();
  engine.handOver?.();
  // Stopping waits a moment, so that StrictMode's unmount and remount keep one fetch and one stream.
  return () => void Promise.resolve().then(() => --engine.mounts! || stop());
}

/** How long a framework may take to mount after a wait. React holds a fallback for up to half a second. */
const MOUNT_GRACE = 2000;

/**
 * @internal Starts a client in a browser for a binding that can mount only once it has flags. The binding's `mount`
 * takes the client over; if that never comes, the client stops.
 */
export function startAhead(client: FlagReader): void {
  const engine: Mounting = engineOf(client);
  if (!globalThis.window || engine.mounts || engine.session.started) return;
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
