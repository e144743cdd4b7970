import type { FlagClient } from './api';
import type { Exposure } from './events';
import type { ClientOptions } from './options';
import type { Status } from './status';

/** @internal Keeps a client in a status, with that status's reads, until called without one. */
export type Hold = (status?: Exclude<Status, 'ready'>, error?: Error) => void;

/**
 * @internal What a browser test puts on `window.__HALYARD__` to take part in each client. The test's script and the
 * app are built apart, perhaps from different versions, so these names and the order of the arguments must stay.
 */
export interface Harness {
  /** Returns the backend and hooks to use in place of the app's. */
  join(options: ClientOptions): Pick<ClientOptions, 'backend' | 'hooks'> & {
    /** Receives the client before it starts. */
    attach(
      client: FlagClient,
      /** A change to these takes effect with the next `override` or `clearOverrides`. */
      overrides: Map<string, unknown>,
      /** The newest exposures, kept current. Listening instead would take them from a listener that attaches late. */
      exposures: readonly Exposure[],
      /** `update` follows any change, and `activity` any exposure. */
      on: (event: 'update' | 'activity', listener: () => void) => unknown,
      hold: Hold,
    ): void;
  };
}
