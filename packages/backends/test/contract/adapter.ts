import type { Backend } from 'halyard-flags';
import type { Answer, Received } from '../../../../test-support/faultyServer';
import type { StreamOptions } from '../../src/http';

export type Switches = Record<string, boolean>;

/** What the contract needs to know of a backend and its protocol. */
export interface Adapter {
  /** The backend, for a server at `url`. */
  create(url: string, options: StreamOptions): Backend;
  /** A valid reply that gives these flags. Where the protocol has streams, it offers one. */
  answer(flags: Switches, request: Received): Answer;
  /** Bodies that are valid JSON, with fields of the wrong type. */
  malformed: unknown[];
  /** For remote evaluation: the context's `id`, as the server learns it. */
  userOf?(request: Received): string | undefined;
  /** For protocols with streams: the event that announces these flags, as it is on the wire. */
  announce?(flags: Switches): string;
}
