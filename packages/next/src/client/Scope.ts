import type { PageFlags } from 'halyard-flags/browser';
import { FlagProvider } from 'halyard-flags/react';
import * as React from 'react';
import { newer } from '../newer';
import type { ProviderProps } from '../wire';
import { useCommitEffect } from './useCommitEffect';
import { useNavigation } from './useNavigation';
import type { Visit } from './visit';

const isPromise = (flags: ProviderProps['flags']): flags is PromiseLike<PageFlags> => !!flags && 'then' in flags;

/** As the first child, it runs its effect before those of its siblings. */
function Commit({ effect }: { effect: React.EffectCallback }) {
  useCommitEffect(effect, [effect]);
  return null;
}

/** Gives the components below it the window's client, with the user and the flags of one page. */
export function Scope({ visit, flags: given, children }: ProviderProps & { visit: Visit }): React.ReactElement {
  const navigation = useNavigation();
  const isStatic = !isPromise(given) && !given?.context;
  const place = given ?? navigation.pathname;
  const [, rerender] = React.useState<PageFlags>();
  /** What is on screen. Next.js may keep a page that was left mounted, but ends its effects. */
  const onScreen = React.useRef<{ place: unknown; flags: typeof given }>(undefined);
  const committed = onScreen.current;
  const staysInPlace = !!committed && committed.place === place;

  // A navigation is a transition, so the last page stays on screen while this is suspended.
  const request = isStatic && !staysInPlace ? visit.requestAhead(navigation) : undefined;
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- React 18 has no `use`
  if (request && request.answer === undefined) throw request.settled;
  // With its visitor's answer, a static page is like one that was rendered for them.
  const flags = staysInPlace ? committed.flags : (request?.answer ?? given);

  const page = React.useMemo(() => {
    let preview: ReturnType<Visit['previewOf']> | undefined;
    function readBootstrap() {
      // A promise comes only with `cacheComponents`, and so with a React that has `use`.
      const known = isPromise(flags) ? newer(React, 'use')!(flags) : flags;
      if (!known) return undefined;
      visit.begin(known, navigation);
      preview ??= visit.previewOf(known);
      return visit.offerOf(known).snapshot ?? undefined;
    }
    return { readBootstrap, upcoming: { offer: {}, preview: () => preview?.(), handOver() {} } };
  }, [visit, flags]);
  if (!isPromise(flags)) page.readBootstrap();

  const effect = React.useCallback(() => {
    const own = (onScreen.current = { place, flags });
    function show(known: PageFlags | undefined) {
      if (onScreen.current !== own) return;
      visit.identify(isStatic ? undefined : known, navigation);
      if (known && !known.context) visit.showStatic(known);
      // This makes React bring the readers up to date before the browser paints.
      rerender(known);
    }
    // A rejection is the readers' to throw.
    if (isPromise(flags)) flags.then(show, () => {});
    else show(flags);
    return () => void (onScreen.current = undefined);
  }, [visit, place, flags, isStatic && navigation.id]);

  const commit = React.createElement(Commit, { effect });
  return React.createElement(FlagProvider, { client: visit.client, ...page }, commit, children);
}
