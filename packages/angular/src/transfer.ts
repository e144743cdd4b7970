import { inject, makeStateKey, TransferState, type ApplicationRef } from '@angular/core';
import { createAdopter, type FlagReader, type Snapshot } from 'halyard-flags';
import { filter, take } from 'rxjs';

const keyOf = (domain: string | undefined) =>
  makeStateKey<Snapshot>(domain === undefined ? 'halyard:snapshot' : `halyard:snapshot:${domain}`);

/** Carries each client's results from the server's page to the browser. */
export function createTransfer() {
  // Only the root injector has it itself. A route's clients would take the keys of the app's.
  const state = inject(TransferState, { self: true, optional: true });
  const received = new Map<FlagReader, { snapshot: Snapshot; context: unknown }>();

  return {
    send(client: FlagReader, domain: string | undefined) {
      state?.onSerialize(keyOf(domain), () => client.dehydrate());
    },

    /** Gives a browser's client its user, and the server's results if there are any. */
    receive(client: FlagReader, domain: string | undefined, context: unknown) {
      const snapshot = state?.get(keyOf(domain), null);
      // Nothing is on screen yet, so there are no earlier values worth keeping until this user's arrive.
      createAdopter(client)({ context, snapshot, reset: true });
      if (snapshot) received.set(client, { snapshot, context: client.context });
    },

    /** What the server rendered from, while some of its DOM may be unclaimed and the user is the same. */
    hydratingFrom(client: FlagReader) {
      const entry = received.get(client);
      return entry?.context === client.context ? entry.snapshot : undefined;
    },

    /** Angular hydrates, lazy routes included, until the app is first stable. */
    endWhenStable(app: ApplicationRef) {
      if (!received.size) return;
      // The router's first navigation may start in a later bootstrap listener.
      queueMicrotask(() => app.isStable.pipe(filter(Boolean), take(1)).subscribe(() => received.clear()));
    },
  };
}
