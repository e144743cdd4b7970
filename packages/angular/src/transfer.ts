import { DestroyRef, inject, makeStateKey, TransferState, type ApplicationRef } from '@angular/core';
import { currentUser, exposeShown, withShown, type FlagReader, type Shown, type Snapshot } from 'halyard-flags';
import { filter, take } from 'rxjs';
import type { createScheduler } from './scheduler';
import { SCOPE } from './scope';

const keyOf = (scope: string, domain?: string) =>
  makeStateKey<Snapshot>(`halyard:snapshot${scope}${domain === undefined ? '' : `:${domain}`}`);

/** Whether the server has sent results for the current `provideFlags`. */
export const isTransferred = () => inject(TransferState).hasKey(keyOf(inject(SCOPE)));

/** Carries each client's results from the server's page to the browser. */
export function createTransfer({ afterRender }: ReturnType<typeof createScheduler>) {
  const state = inject(TransferState);
  const scope = inject(SCOPE);
  const destroyRef = inject(DestroyRef);
  const rendered = new Map<object, { client: FlagReader; shown: Shown }>();
  const received = new Map<FlagReader, { snapshot: Snapshot; user: unknown }>();
  let isHydrating = true;

  function endHydration() {
    isHydrating = false;
    received.clear();
  }

  return {
    /** On a server: notes what one reader has in the page now. */
    note: (reader: object, client: FlagReader, shown: Shown) => void rendered.set(reader, { client, shown }),
    forget: (reader: object) => void rendered.delete(reader),

    send(client: FlagReader, domain: string | undefined) {
      const shown = () => [...rendered.values()].flatMap((one) => (one.client === client ? one.shown : []));
      state.onSerialize(keyOf(scope, domain), () => withShown(client.dehydrate(), shown()));
    },

    /** In a browser: has `adopt` give the client its user, and the server's results if there are any. */
    receive(client: FlagReader, domain: string | undefined, adopt: (snapshot: Snapshot | null) => void) {
      const snapshot = state.get(keyOf(scope, domain), null);
      adopt(snapshot);
      if (!snapshot) return;
      if (isHydrating) received.set(client, { snapshot, user: currentUser(client) });
      // Angular may still be creating the app, and can schedule no render until it has.
      destroyRef.onDestroy(exposeShown(client, snapshot, (task) => queueMicrotask(() => afterRender(task))));
    },

    /** What the server rendered from, while some of its DOM may be unclaimed and the user is the same. */
    hydratingFrom(client: FlagReader) {
      const entry = received.get(client);
      return entry?.user === currentUser(client) ? entry?.snapshot : undefined;
    },

    /** Angular hydrates, lazy routes included, until the app is first stable. */
    endWhenStable(app: ApplicationRef) {
      if (state.isEmpty) return;
      // The router's first navigation may start in a later bootstrap listener.
      queueMicrotask(() => app.isStable.pipe(filter(Boolean), take(1)).subscribe(endHydration));
    },
  };
}
