import {
  captureContext,
  createAdopter,
  equal,
  previewOffer,
  type AfterRender,
  type FlagReader,
  type Offer,
} from 'halyard-flags';
import { useContext, useEffect, useMemo } from 'react';
import { addProvider } from './providerRenders';
import { ScopeContext, type Upcoming } from './scope';

/**
 * @internal Takes a provider's `context` and `bootstrap` to the client. A render may not change the client, so its
 * readers answer from `upcoming`, and `onCommit` hands both over.
 */
export function useOffer(
  client: FlagReader,
  props: { context?: unknown; bootstrap?: Offer['snapshot'] },
  afterRender: AfterRender,
) {
  const parent = useContext(ScopeContext);
  const state = useMemo(
    () => ({ adopt: client && createAdopter(client), committed: undefined as Upcoming | undefined }),
    [client],
  );

  // It follows each of the parent's renders, since the context may have been changed in place.
  const offered = useMemo(() => {
    const { adopt, committed } = state;
    const inherited = parent?.client === client ? parent?.upcoming : undefined;
    const followsUser = props.context || committed?.offer.context !== undefined || ('context' in props && !inherited);
    const offer = { context: followsUser ? captureContext(props.context) : undefined, snapshot: props.bootstrap };
    const isSame =
      committed && committed.offer.snapshot === offer.snapshot && equal(committed.offer.context, offer.context);
    const own: Upcoming = isSame
      ? committed
      : {
          offer,
          preview: client && previewOffer(client, offer, () => state.committed?.offer.context === undefined),
          handOver: () => own !== state.committed && adopt(offer),
        };

    function onCommit() {
      state.committed = own;
      // Rendering again from here makes React bring the readers up to date before the browser paints.
      if (client && adopt(own.offer)) afterRender(() => {});
      return undefined;
    }
    return { upcoming: followsUser ? own : inherited, onCommit };
  }, [state, props, parent]);

  const followsUser = !!offered.upcoming;
  useEffect(() => client && addProvider(client, followsUser ? afterRender : undefined), [client, followsUser]);
  return offered;
}
