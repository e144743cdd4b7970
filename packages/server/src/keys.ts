import type { Backend, FlagKey } from 'halyard-flags';
import { everywhere } from './everywhere';
import type { CommonOptions } from './page';

export const NEEDS_KEYS =
  'The browser has no backend, or another than the server, so a page would reveal every flag. Give the server ' +
  "`keys`: a list of the flags that pages may get, or 'all'.";

/** The keys of a snapshot: those that the call names, else the option's list. `undefined` means every flag. */
export const keysFor = ({ keys }: Pick<CommonOptions, 'keys'>, asked: readonly FlagKey[] | undefined) =>
  asked ?? (keys === 'all' ? undefined : keys);

/** The backends of this process's flag servers, by which a server's render tells whether the browser has the same. */
export const serverBackends = () => everywhere('serverBackends', () => new WeakSet<Backend>());
