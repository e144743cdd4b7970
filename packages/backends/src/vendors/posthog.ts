import type { Backend } from 'halyard-flags';
import { posthogFlags, type PostHogFlag } from './formats/posthog';
import { sdkBackend } from './sdk/backend';
import { digestedCache } from './sdk/cache';
import type { User } from './sdk/vendor';

/** The part of `posthog-js` that the backend uses. */
export interface PostHogSdk {
  featureFlags: {
    getAllFeatureFlags(): PostHogFlag[];
    reloadFeatureFlagsAsync(): Promise<{ status: string }>;
    unsetPersonPropertiesForFlags(names: string[]): void;
  };
  on(event: 'featureFlagsReloading' | 'eventCaptured', listener: () => void): () => void;
  onFeatureFlags(
    listener: (keys: string[], variants: unknown, about?: { errorsLoading?: boolean | undefined }) => void,
  ): () => void;
  getFeatureFlagResult(key: string): unknown;
  get_distinct_id(): string;
  get_property(name: string): unknown;
  identify(id: string): void;
  reset(): void;
  setPersonPropertiesForFlags(properties: object): void;
  get_explicit_consent_status(): string;
  opt_in_capturing(options: { captureEventName: false }): void;
  opt_out_capturing(): void;
}

/** A backend over the app's `posthog-js`. */
export const posthog = (sdk: PostHogSdk): Backend =>
  sdkBackend('posthog', sdk?.featureFlags?.reloadFeatureFlagsAsync, (link) => {
    const { update, wait } = link;
    const { featureFlags } = sdk;
    let distinctId = sdk.get_distinct_id();
    /** The person properties that came from the context. */
    let names: string[] = [];
    let reloads = 0;
    /** Whether the SDK's last answer for this person had flags. */
    let answered = false;

    const user = (): User => (sdk.get_property('$user_state') === 'identified' ? { id: sdk.get_distinct_id() } : {});

    function isNewPerson() {
      const changed = distinctId !== (distinctId = sdk.get_distinct_id());
      if (changed) answered = false;
      return changed;
    }

    function identify({ id, anonymous, ...properties }: User) {
      const next = anonymous ? undefined : id;
      const last = user().id;
      if (last && last !== next) {
        // A reset also forgets the visitor's choice about tracking.
        const consent = sdk.get_explicit_consent_status();
        sdk.reset();
        if (consent === 'granted') sdk.opt_in_capturing({ captureEventName: false });
        if (consent === 'denied') sdk.opt_out_capturing();
      }
      if (next && next !== last) sdk.identify(next);
      featureFlags.unsetPersonPropertiesForFlags(names);
      sdk.setPersonPropertiesForFlags(properties);
      names = Object.keys(properties);
    }

    // `onFeatureFlags` also hears replies to requests for the last person. This waits for one that is made from now on.
    async function reload() {
      reloads++;
      const { status } = await featureFlags.reloadFeatureFlagsAsync();
      reloads--;
      if (!answered) throw new Error(`reload ${status}`);
    }

    return {
      user,
      values: () => featureFlags.getAllFeatureFlags(),
      cache: digestedCache(link),
      toFlags: posthogFlags,
      report: (key) => sdk.getFeatureFlagResult(key),
      load(next) {
        if (next) identify(next);
        isNewPerson();
        return wait(reload());
      },
      listen() {
        const follow = () => isNewPerson() && update('outdated');
        const undo = [
          sdk.on('featureFlagsReloading', follow),
          sdk.on('eventCaptured', follow),
          sdk.onFeatureFlags((_keys, _variants, about) => {
            if (isNewPerson()) return update('outdated');
            answered = !about?.errorsLoading;
            // Only the call on subscribing has no `about`, and its flags may be anyone's.
            if (about && !reloads) update(answered ? 'loaded' : new Error('posthog gave no flags.'));
          }),
        ];
        return () => undo.forEach((stop) => stop());
      },
    };
  });
