import type { FlagClient, FlagReader } from './api';

/**
 * @internal Tells a client that a binding has mounted in a browser, and returns the undo. A client that was not
 * running starts, and stops when the last binding has gone.
 */
export function mount(client: FlagReader): () => void {
  const engine = client.internals();
  engine.mountedBlank ??= client.status !== 'ready';
  if (engine.options.isRequest || (engine.session.state.started && !engine.mounts)) return () => {};
  const { start, stop } = client as FlagClient;
  engine.mounts++;
  start();
  engine.handOver?.();
  // Stopping waits a moment, so that StrictMode's unmount and remount keep one fetch and one stream.
  return () => void Promise.resolve().then(() => --engine.mounts || stop());
}

/** How long a framework may take to mount after a wait. React holds a fallback for up to half a second. */
const MOUNT_GRACE = 2000;

/**
 * @internal Starts a client in a browser for a binding that can mount only once it has flags. The binding's `mount`
 * takes the client over; if that never comes, the client stops.
 */
export function startAhead(client: FlagReader): void {
  const engine = client.internals();
  if (!globalThis.window || engine.mounts || engine.session.state.started) return;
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
