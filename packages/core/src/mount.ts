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
  // Stopping waits a moment, so that StrictMode's unmount and remount keep one fetch and one stream.
  return () => void Promise.resolve().then(() => --engine.mounts || stop());
}
