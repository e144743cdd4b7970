import type { Backend } from 'halyard-flags';
import { fromLaunchDarkly, launchDarklyFlags, toLaunchDarkly } from './formats/launchdarkly';
import { sdkBackend } from './sdk/backend';
import { digestedCache } from './sdk/cache';
import { observe } from './sdk/observe';
import type { Attributes } from './sdk/vendor';

/** The part of `@launchdarkly/js-client-sdk` 4 and of `launchdarkly-js-client-sdk` 3 that the backend uses. */
export interface LaunchDarklySdk {
  /** Only version 4 has it. */
  start?(): Promise<unknown>;
  waitForInitialization(timeout?: number | object): Promise<unknown>;
  identify(context: object, ...options: never[]): Promise<unknown>;
  getContext(): object | undefined;
  allFlags(): Record<string, unknown>;
  variation(key: string): unknown;
  setStreaming(streaming?: boolean): void;
  on(event: 'change', listener: () => void): void;
  off(event: 'change', listener: () => void): void;
}

/** Options of `launchdarkly`. */
export interface LaunchDarklyOptions {
  /** Whether to open the stream that version 3 leaves closed after a failed start. Default: `true`. */
  streaming?: boolean | undefined;
}

type IdentifyArguments = Parameters<LaunchDarklySdk['identify']>;

const START_SECONDS = 5;

/** A backend over the app's LaunchDarkly client, of the current browser SDK or the previous one. */
export const launchdarkly = (sdk: LaunchDarklySdk, { streaming = true }: LaunchDarklyOptions = {}): Backend =>
  sdkBackend('launchdarkly', sdk?.allFlags, (link) => {
    const { update, wait } = link;
    /** The arguments of the newest `identify`, which hold the hash in secure mode. */
    let asked: IdentifyArguments | undefined;
    /** The SDK's context once that call has succeeded. */
    let held: string | undefined;
    let unanswered = 0;
    let starting: Promise<void>;
    let identifying: Promise<void>;

    const contextNow = () => JSON.stringify(sdk.getContext());

    /** Version 4 resolves with a failure, where version 3 rejects. */
    async function succeeded(call: Promise<unknown>) {
      const result = (await call) as { status: string; error?: Error };
      if (sdk.start && !result.status.startsWith('complete')) throw result.error ?? new Error(result.status);
    }

    function adopt() {
      asked = [sdk.getContext() ?? {}];
      held = contextNow();
    }

    /** Takes the SDK's first context, which it tells once it has cached flags or has finished starting. */
    function joinStart() {
      if (asked) return;
      adopt();
      void wait(starting);
    }

    function begin() {
      starting = succeeded(sdk.start?.() ?? sdk.waitForInitialization(START_SECONDS));
      starting.then(joinStart, () => {
        if (String(streaming) === 'true' && !sdk.start) {
          // The first call opens the stream, and the second leaves it to last while there are listeners.
          sdk.setStreaming(true);
          sdk.setStreaming();
        }
        joinStart();
      });
    }

    function onChange() {
      if (!held) return joinStart();
      if (held === contextNow()) return update();
      // In version 3 the last reply wins, even if it is for an earlier user.
      if (unanswered) return update('outdated');
      adopt();
      update('loaded');
    }

    function onIdentify(call: Promise<unknown>, parts: IdentifyArguments) {
      asked = parts;
      held = undefined;
      unanswered++;
      const answer = succeeded(call).then(() => (asked === parts ? (held = contextNow()) : onChange()));
      identifying = wait(answer.finally(() => unanswered--));
    }

    return {
      user: () => asked && fromLaunchDarkly(asked[0] as Attributes),
      values: () => sdk.allFlags(),
      cache: digestedCache(link),
      toFlags: launchDarklyFlags,
      report: (key) => sdk.variation(key),
      load(user) {
        void (user ? sdk.identify(toLaunchDarkly(user)) : sdk.identify(...asked!));
        return identifying;
      },
      listen() {
        const unobserve = observe(sdk, 'identify', onIdentify);
        sdk.on('change', onChange);
        if (asked) onChange();
        else begin();
        return () => {
          unobserve();
          sdk.off('change', onChange);
        };
      },
    };
  });
