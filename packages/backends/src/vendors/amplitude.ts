import type { Backend } from 'halyard-flags';
import { amplitudeFlags, fromAmplitude, toAmplitude, type AmplitudeVariants } from './formats/amplitude';
import { sdkBackend } from './sdk/backend';
import { digestedCache } from './sdk/cache';
import { watchDrift } from './sdk/drift';
import { observe } from './sdk/observe';
import type { Attributes } from './sdk/vendor';

/** The part of `@amplitude/experiment-js-client` that the backend uses. */
export interface AmplitudeSdk {
  fetch(user?: object): Promise<unknown>;
  getUser(): object | null | undefined;
  all(): AmplitudeVariants;
  exposure(key: string): void;
}

/** The SDK has no events and `fetch` hides its failures. Each fetch and retry goes through this private method. */
interface Internals {
  fetchInternal(
    user: object | undefined,
    timeout: number,
    retry: boolean,
    options?: { flagKeys?: string[] },
  ): Promise<unknown>;
}

/** A backend over the app's Amplitude Experiment client. */
export function amplitude(sdk: AmplitudeSdk): Backend {
  const internals = sdk as AmplitudeSdk & Internals;
  const asUser = (user: object | null | undefined) => fromAmplitude((user ?? {}) as Attributes);
  const user = () => asUser(sdk.getUser());

  return sdkBackend('amplitude', internals?.fetchInternal, (link) => ({
    user,
    values: () => sdk.all(),
    cache: digestedCache(link),
    toFlags: amplitudeFlags,
    report: (key) => sdk.exposure(key),
    // With `throwOnError` it rejects with what the listener below has heard already.
    load: (next) => sdk.fetch(next && toAmplitude(next)).catch(() => {}),
    listen() {
      const unwatch = watchDrift(link);
      const unobserve = observe(
        internals,
        'fetchInternal',
        (fetching: Promise<unknown>, [asked, , , options]: Parameters<Internals['fetchInternal']>) => {
          // A fetch of some flags, or a retry for an earlier user, does not bring this user's flags.
          const whole = !options?.flagKeys && JSON.stringify(asUser(asked)) === JSON.stringify(user());
          if (whole) void link.wait(fetching);
          else link.update();
        },
      );
      return () => {
        unwatch();
        unobserve();
      };
    },
  }));
}
