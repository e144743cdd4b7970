import { cookieStore, createClient, type ClientOptions, type FlagClient } from 'halyard-flags';
import type { CommonOptions } from './page';

/** A client, with the way to close it and all that `setup` added. */
export interface OpenClient {
  client: FlagClient;
  /** Stops the client and undoes `setup`, but keeps the flags and other listeners. */
  pause(): Promise<void>;
  /** Runs `setup` again, if a pause has undone it. */
  resume(): void;
  close(): Promise<void>;
}

/** Creates a client that is not started yet, from the options that server and browser share. */
export function openClient(options: Omit<CommonOptions, 'consent'>, extra: ClientOptions): OpenClient {
  const { backend, timeout, overrides, hooks, logger, experiments, cookies, stickyBuckets, setup } = options;
  const client = createClient({
    backend,
    timeout,
    overrides,
    hooks,
    logger,
    experiments,
    stickyBuckets: stickyBuckets === true ? cookieStore(cookies) : stickyBuckets,
    autoStart: false,
    ...extra,
  });
  const report = (thrown: unknown) => logError(options, thrown);
  // An async function runs `setup` at once, and turns its throwing into a rejection.
  const runSetup = () => (async () => await setup?.(client))().catch(report);
  let undo: Promise<unknown> | undefined = runSetup();

  async function undoSetup() {
    const task = await undo;
    if (typeof task !== 'function') return;
    undo = undefined;
    await (async () => await (task as () => unknown)())().catch(report);
  }

  return {
    client,
    async pause() {
      client.stop();
      await undoSetup();
    },
    resume: () => void (undo ??= runSetup()),
    async close() {
      await client.close();
      await undoSetup();
    },
  };
}

export const logError = ({ logger = console }: Pick<CommonOptions, 'logger'>, problem: unknown) =>
  logger.error('[halyard]', problem);
