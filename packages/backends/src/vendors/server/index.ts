// Backends over the vendors' server SDKs. Each maps a context and reads flags as its browser twin does, so that a
// page keeps its values when the browser's SDK takes over from the snapshot. None reports a read to the vendor.
import type { Backend } from 'halyard-flags';
import { amplitudeFlags, toAmplitude, type AmplitudeVariants } from '../formats/amplitude';
import { firebaseFlags, textsOf, toSignals, type FirebaseValues } from '../formats/firebase';
import { launchDarklyFlags, toLaunchDarkly } from '../formats/launchdarkly';
import { posthogFlags } from '../formats/posthog';
import { statsigFlags, toStatsig, type StatsigValues } from '../formats/statsig';
import { split } from '../sdk/user';
import type { Attributes, User } from '../sdk/vendor';
import { serverBackend } from './backend';

/** The part of `posthog-node` that the backend uses. */
export interface PostHogServerSdk {
  getAllFlagsAndPayloads(
    distinctId: string,
    options: object,
  ): Promise<{
    featureFlags?: Record<string, boolean | string> | undefined;
    featureFlagPayloads?: Record<string, unknown> | undefined;
  }>;
}

/** A backend over `posthog-node`, for `forContext`. */
export const posthogServer = (sdk: PostHogServerSdk): Backend =>
  serverBackend('posthogServer', sdk?.getAllFlagsAndPayloads, async (user) => {
    const [{ id }, personProperties] = split(user, ['id', 'anonymous']) as [User, Attributes];
    if (!id) throw new Error('PostHog needs an `id` in the context.');
    const { featureFlags = {}, featureFlagPayloads = {} } = await sdk.getAllFlagsAndPayloads(id, { personProperties });
    const flags = Object.entries(featureFlags).map(([key, state]) => ({
      key,
      enabled: !!state,
      variant: typeof state === 'string' ? state : undefined,
      payload: featureFlagPayloads[key] ?? undefined,
    }));
    // The SDK hides a failed request behind an empty answer.
    if (!flags.length) throw new Error('PostHog gave no flags.');
    return posthogFlags(flags);
  });

/** The part of `@launchdarkly/node-server-sdk` that the backend uses. */
export interface LaunchDarklyServerSdk {
  allFlagsState(context: object, options: object): Promise<{ valid: boolean; allValues(): Record<string, unknown> }>;
}

/** Options of `launchdarklyServer`. */
export interface LaunchDarklyServerOptions {
  /** `false` adds the flags that browsers may not have; name the keys when you `dehydrate`. Default: `true`. */
  clientSideOnly?: boolean | undefined;
}

/** A backend over LaunchDarkly's server SDK, for `forContext`. */
export const launchdarklyServer = (
  sdk: LaunchDarklyServerSdk,
  { clientSideOnly }: LaunchDarklyServerOptions = {},
): Backend =>
  serverBackend('launchdarklyServer', sdk?.allFlagsState, async (user) => {
    const state = await sdk.allFlagsState(toLaunchDarkly(user), { clientSideOnly: clientSideOnly !== false });
    if (!state.valid) throw new Error('LaunchDarkly gave no flags: it is not initialized, or the context has no `id`.');
    return launchDarklyFlags(state.allValues());
  });

/** The part of `statsig-node` that the backend uses. */
export interface StatsigServerSdk {
  getClientInitializeResponse(user: object, clientKey: string | undefined, options: { hash: 'none' }): object | null;
}

/** Options of `statsigServer`. */
export interface StatsigServerOptions {
  /** The browser's SDK key, which limits the flags to those of its target app. */
  clientKey?: string | undefined;
}

/** A backend over `statsig-node`, for `forContext`. */
export const statsigServer = (sdk: StatsigServerSdk, { clientKey }: StatsigServerOptions = {}): Backend =>
  serverBackend('statsigServer', sdk?.getClientInitializeResponse, (user) => {
    const values: StatsigValues | null = sdk.getClientInitializeResponse(toStatsig(user), clientKey, { hash: 'none' });
    if (!values) throw new Error('Statsig gave no flags: it has not loaded its rules.');
    const flags = statsigFlags(values, new Set());
    // A snapshot holds the listed keys only, so each parameter is listed too.
    const parameters = Object.entries({ ...values.dynamic_configs, ...values.layer_configs }).flatMap(([name, entry]) =>
      Object.keys(entry.value ?? {}).map((parameter) => `${name}.${parameter}`),
    );
    return { ...flags, keys: () => [...flags.keys(), ...parameters] };
  });

/** The part of the remote or the local client of `@amplitude/experiment-node-server` that the backend uses. */
export type AmplitudeServerSdk =
  { fetchV2(user: object): Promise<AmplitudeVariants> } | { evaluateV2(user: object): AmplitudeVariants };

/** A backend over Amplitude Experiment's server SDK, for `forContext`. */
export function amplitudeServer(sdk: AmplitudeServerSdk): Backend {
  const isRemote = !!sdk && typeof sdk === 'object' && 'fetchV2' in sdk;
  return serverBackend('amplitudeServer', isRemote || sdk?.evaluateV2, async (user) =>
    amplitudeFlags(isRemote ? await sdk.fetchV2(toAmplitude(user)) : sdk.evaluateV2(toAmplitude(user))),
  );
}

/** The part of a `ServerTemplate` of `firebase-admin` that the backend uses. */
export interface FirebaseServerTemplate {
  evaluate(signals: Record<string, string>): { getAll(): FirebaseValues };
}

/** A backend over a server template of Remote Config, for `forContext`. Percentages are drawn by the `id`. */
export const firebaseServer = (template: FirebaseServerTemplate): Backend =>
  serverBackend('firebaseServer', template?.evaluate, (user) =>
    firebaseFlags(textsOf(template.evaluate(toSignals({ randomizationId: user.id, ...user })).getAll())),
  );
