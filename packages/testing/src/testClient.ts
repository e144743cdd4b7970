import {
  createClient,
  inspect,
  localFlags,
  toPayload,
  type ClientOptions,
  type Exposure,
  type FlagClient,
  type FlagKey,
  type RuleOptions,
  type Status,
  type TrackEvent,
} from 'halyard-flags';
import { checkStatus, keepIn } from './status';
import type { TestFlags } from './values';

/** Options of `createTestClient`: those of `createClient` that need no network or storage, and these. */
export interface TestClientOptions extends Omit<ClientOptions, 'backend' | 'storage'>, RuleOptions {
  /** The status to start in and keep until `setStatus`. Default: `ready`. */
  status?: Status | undefined;
}

/** A real client, with controls for a test. */
export interface TestClient extends FlagClient {
  /** Changes these flags as a backend's push would, and keeps the others. `undefined` removes one. */
  setFlags(flags: TestFlags): void;
  /** Keeps the client in a status, with that status's reads, until the next call. */
  setStatus(status: Status): void;
  /** The keys that were read, directly or by a committed render. */
  readonly evaluated: readonly FlagKey[];
  /** The newest 500 exposures, oldest first. */
  readonly exposures: readonly Exposure[];
  /** The calls of `track`, oldest first. */
  readonly tracked: readonly TrackEvent[];
}

/** The real client over plain values or full rules: ready at once, with no network, storage or timers. */
export function createTestClient(flags: TestFlags = {}, options: TestClientOptions = {}): TestClient {
  const { status = 'ready', typeCoercion, ...clientOptions } = options;
  checkStatus(status);
  let payload = toPayload({});
  const backend = localFlags(payload, { typeCoercion });

  function setFlags(changes: TestFlags) {
    const next = toPayload(changes);
    const given = next === changes ? next.features : changes;
    const features = { ...payload.features, ...next.features };
    for (const [key, value] of Object.entries(given)) if (value === undefined) delete features[key];
    payload = { ...payload, ...next, features };
    backend.update(payload);
  }

  setFlags(flags);
  const client = createClient({ ...clientOptions, backend, storage: false });
  const inspector = inspect(client);
  const tracked: TrackEvent[] = [];
  client.on('track', (event) => tracked.push(event));

  function setStatus(next: Status) {
    checkStatus(next);
    keepIn(next, inspector.hold);
  }

  if (status !== 'ready') setStatus(status);
  return Object.defineProperties(Object.assign(client, { setFlags, setStatus }), {
    evaluated: { get: () => inspector.used().map(({ flagKey }) => flagKey) },
    exposures: { get: inspector.exposures },
    tracked: { get: () => [...tracked] },
  }) as TestClient;
}
