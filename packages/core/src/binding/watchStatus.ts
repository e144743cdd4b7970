import type { FlagReader } from '../contract/api';
import type { Status } from '../contract/status';
import { engineOf } from '../reads/engine';
import { createWatcher, type Watcher, type WatchOptions } from './watcher';

const NO_RESULT = {};

/** @internal Follows the status for a binding. */
export const watchStatus = (client: FlagReader, options: WatchOptions): Watcher<Status> =>
  createWatcher(engineOf(client), options, {
    peek: () => NO_RESULT,
    peekServer: () => NO_RESULT,
    isReal: () => true,
    isLoading: () => client.status === 'initializing',
    select: (_result, _waiting, status) => status,
    isOwed: () => false,
    use() {},
  });
