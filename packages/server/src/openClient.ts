import { cookieStore, createClient, type ClientOptions, type FlagClient } from 'halyard-flags';
import type { CommonOptions } from './page';

/** A client, with the way to close it and all that `setup` added. */
export interface OpenClient {
  client: FlagClient;
  close(): Promise<void>;
}

/** Creates a client that is not started yet, with the defaults on which server and browser must agree. */
export function openClient(options: CommonOptions, extra: ClientOptions): OpenClient {
  const { backend, timeout, overrides, hooks, logger, experiments, cookies, stickyBuckets = true, setup } = options;
  const client = createClient({
    backend,
    timeout,
    overrides,
    hooks,
    logger,
    experiments: { ...experiments, forceByQuery: experiments?.forceByQuery ?? false },
    stickyBuckets: stickyBuckets === true ? cookieStore(cookies) : stickyBuckets,
    autoStart: false,
    ...extra,
  });
  const report = (thrown: unknown) => logError(options, thrown);
  // An async function runs `setup` at once, and turns its throwing into a rejection.
  const undo = (async () => await setup?.(client))().catch(report);

  return {
    client,
    async close() {
      await client.close();
      await undo.then((task) => typeof task === 'function' && (task as () => unknown)()).catch(report);
    },
  };
}

export const logError = ({ logger = console }: CommonOptions, problem: unknown) => logger.error('[halyard]', problem);
