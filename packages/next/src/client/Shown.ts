import { equal, expose, fallbackUnlike, mount, passes, watchFeature, type Feature } from 'halyard-flags';
import type { PageFlags } from 'halyard-flags/browser';
import { useRouter } from 'next/navigation.js';
import { useEffect } from 'react';
import type { ShownGate } from '../wire';
import type { Visit } from './visit';

/** The branch is on screen already, so no read waits for a render. */
const AT_ONCE = { afterRender: (task: () => void) => task() };

const looksTheSame = (feature: Feature, { wanted, value, passed, takesValue }: ShownGate) =>
  passes(feature, { value: wanted }) === passed && !(passed && takesValue && !equal(feature.value, value));

/** Follows the flag of a gate that is on screen, and returns the undo. */
function follow({ client, refresher }: Visit, gate: ShownGate, refresh: () => void) {
  const watcher = watchFeature(client, gate.flag, fallbackUnlike(gate.wanted), AT_ONCE, (feature) => feature);
  let stopWanting: (() => void) | undefined;

  function compare() {
    stopWanting?.();
    const feature = watcher.get();
    if (feature.errorCode === 'PROVIDER_NOT_READY') return;
    // The browser's own result counts only where it is what the server has shown.
    if (gate.counts && equal(feature.value, gate.value)) watcher.commit(feature);
    if (looksTheSame(feature, gate)) refresher.settle(gate.flag);
    // The panel's overrides never reach the server.
    else if (gate.live && feature.source !== 'override')
      stopWanting = refresher.want(gate.flag, feature.value, refresh);
  }

  const unsubscribe = watcher.subscribe(compare);
  compare();
  return () => {
    unsubscribe();
    stopWanting?.();
  };
}

/** The browser's half of a server-side gate. It is committed together with the branch, so never for a prefetch. */
export function Shown({ visit, page, gate }: { visit: Visit; page: PageFlags; gate: ShownGate }): null {
  const router = useRouter();
  useEffect(() => mount(visit.client), [visit]);

  useEffect(() => {
    let undos: (() => void)[] | undefined = [];
    void visit.identify(page).then(() => {
      if (gate.counts && page.context) undos?.push(expose(visit.client, page.bootstrap));
      undos?.push(follow(visit, gate, () => router.refresh()));
    });
    return () => {
      undos?.forEach((undo) => undo());
      undos = undefined;
    };
  }, [visit, page, gate, router]);
  return null;
}
