import { createGuard, equal, expose, fallbackUnlike, mount, passes, watchFeature, type Feature } from 'halyard-flags';
import type { PageFlags } from 'halyard-flags/browser';
import { useRouter } from 'next/navigation.js';
import { useEffect, useRef } from 'react';
import type { ShownGate } from '../wire';
import { useCommitEffect } from './useCommitEffect';
import { useNavigation } from './useNavigation';
import type { Visit } from './visit';

/** The branch is on screen already, so no read waits for a render. */
const AT_ONCE = { afterRender: (task: () => void) => task() };

const looksTheSame = (feature: Feature, { wanted, value, passed, takesValue }: ShownGate) =>
  passes(feature, { value: wanted }) === passed && !(passed && takesValue && !equal(feature.value, value));

/** Follows the flag of a gate that is on screen, and returns a function that stops that. */
function follow({ client, refresher }: Visit, gate: ShownGate, refresh: () => void, hasOtherId: boolean) {
  const watcher = watchFeature(client, gate.flag, fallbackUnlike(gate.wanted), AT_ONCE, (feature) => feature);
  let first: Feature | undefined;
  let stopWanting: (() => void) | undefined;

  function compare() {
    stopWanting?.();
    const feature = watcher.get();
    if (feature.errorCode === 'PROVIDER_NOT_READY') return;
    first ??= feature;
    // The browser's own result counts only where it is what the server has shown.
    if (gate.counts && equal(feature.value, gate.value)) watcher.commit(feature);
    // Two ids may well get two values, and a refresh would only draw a third id.
    if (looksTheSame(feature, gate) || (hasOtherId && equal(feature, first))) refresher.settle(gate.flag);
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

/** Has a guarded page left when the browser knows that the flag refuses the user. The server may hear of that later. */
function guard({ client }: Visit, { flag, wanted, live }: ShownGate, leave: () => void) {
  const { watch, stop } = createGuard(client, flag, { value: wanted, updateOnConfigurationChanged: live });
  // `follow` counts what the page shows.
  watch({ isOpen: () => false, leave });
  return stop;
}

/** The browser's half of a server-side gate. It is committed together with the branch, so never for a prefetch. */
export function Shown({ visit, page, gate }: { visit: Visit; page: PageFlags; gate: ShownGate }): null {
  const router = useRouter();
  const navigation = useNavigation();
  const isOnScreen = useRef(false);
  useEffect(() => mount(visit.client), [visit]);
  // A layout effect ends in the very commit that brings the next page, and perhaps the next user.
  useCommitEffect(() => {
    isOnScreen.current = true;
    return () => void (isOnScreen.current = false);
  }, []);

  useEffect(() => {
    let stops: (() => void)[] | undefined = [];
    visit.identify(page, navigation, false);
    void visit.whenIdentified(page).then(() => {
      if (!stops) return;
      const { redirect } = gate;
      // Without consent the server makes up an id for each request, while the browser keeps its first.
      const hasOtherId = !!page.context && visit.offerOf(page).context !== page.context;
      if (gate.counts && page.context) stops.push(expose(visit.client, page.bootstrap));
      stops.push(follow(visit, gate, () => router.refresh(), hasOtherId));
      if (redirect && !hasOtherId) stops.push(guard(visit, gate, () => isOnScreen.current && router.replace(redirect)));
    });
    return () => {
      stops?.forEach((stop) => stop());
      stops = undefined;
    };
  }, [visit, page, gate, router]);
  return null;
}
