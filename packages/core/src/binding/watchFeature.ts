import type { FlagReader } from '../contract/api';
import type { Feature } from '../contract/feature';
import { hasEffects } from '../effects/carryOut';
import { engineOf, evaluate, isComplete } from '../reads/engine';
import { featureOf, NOT_FOUND, NOT_READY, typeOf } from '../reads/feature';
import { count, hasHooks, isMismatch, peek, read, slotFor } from '../reads/read';
import { featureFor, valueFor } from '../reads/results';
import { hasFlags, readSnapshot } from '../state/snapshot';
import type { View } from '../state/status';
import { privateCopy } from '../support/copy';
import { createWatcher, type Waiting, type Watcher, type WatchOptions } from './watcher';

const isReal = (feature: Feature) => !feature.errorCode;
const isLoading = (feature: Feature) => feature.errorCode === 'PROVIDER_NOT_READY';

/** @internal Follows one flag for a binding. It calls back only when what `select` picks has changed in content. */
export function watchFeature<T>(
  client: FlagReader,
  key: string,
  fallback: unknown,
  options: WatchOptions,
  select: (feature: Feature, waiting: Waiting, isPreview?: boolean) => T,
): Watcher<T> {
  const engine = engineOf(client);
  const current = () => peek(engine, key, fallback);
  /** What the hooks last heard of. They hear of each result once for each user, and again after a snapshot. */
  let heard: { feature: Feature; view: View } | undefined;
  const isNews = () =>
    hasHooks(engine) &&
    !(
      heard?.feature === current() &&
      heard.view.user === engine.view.user &&
      heard.view.snapshot === engine.view.snapshot
    );

  return createWatcher(engine, options, {
    key,
    peek: (from) => peek(from, key, fallback),
    isReal,
    isLoading,
    select: (feature, waiting, _status, isPreview) =>
      select(feature, feature.source === 'override' ? undefined : waiting, isPreview),

    peekServer(from, snapshot, subject) {
      const type = typeOf(fallback);
      const found = snapshot
        ? (readSnapshot(snapshot, key, type) ??
          (hasFlags(snapshot) && isComplete(engine, snapshot) ? NOT_FOUND : NOT_READY))
        : evaluate(from, key, type, subject);
      return featureOf(key, privateCopy(found), fallback);
    },

    isOwed() {
      const slot = slotFor(engine, key, fallback);
      return (!slot.counted && hasEffects(slot.evaluation)) || isNews();
    },

    effects() {
      const slot = slotFor(engine, key, fallback);
      return isMismatch(slot, fallback) ? undefined : slot.evaluation;
    },

    use(shown) {
      const slot = slotFor(engine, key, fallback);
      if (isNews()) {
        heard = { feature: current(), view: engine.view };
        read(engine, key, fallback, (shown as Feature | undefined)?.flagKey === key ? featureFor : valueFor, true);
      } else if (!slot.counted) {
        count(engine, slot, fallback, true);
      }
    },
  });
}
