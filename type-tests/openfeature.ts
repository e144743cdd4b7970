import { EventHook, MetricsHook, SpanEventHook, SpanHook } from '@openfeature/open-telemetry-hooks';
import type { ConfigCatWebProvider } from '@openfeature/config-cat-web-provider';
import type { FlagsmithClientProvider } from '@openfeature/flagsmith-client-provider';
import type { LaunchDarklyClientProvider } from '@openfeature/launchdarkly-client-provider';
import type { OFREPWebProvider } from '@openfeature/ofrep-web-provider';
import { type InMemoryProvider, OpenFeature, type Provider } from '@openfeature/web-sdk';
import { createClient, firstOf } from 'halyard-flags';
import { fromOpenFeature, toOpenFeature } from 'halyard-flags/openfeature';

declare const providers: [
  Provider,
  InMemoryProvider,
  OFREPWebProvider,
  LaunchDarklyClientProvider,
  FlagsmithClientProvider,
  ConfigCatWebProvider,
];
const client = createClient({ backend: firstOf(...providers.map(fromOpenFeature)) });

const provider: Provider = toOpenFeature(client);
OpenFeature.setProvider(provider);
fromOpenFeature(toOpenFeature(client));

declare const forServers: Omit<Provider, 'resolveBooleanEvaluation'> & {
  resolveBooleanEvaluation(flagKey: string): Promise<{ value: boolean }>;
};
// @ts-expect-error -- a server's provider answers asynchronously
fromOpenFeature(forServers);
// @ts-expect-error -- OpenFeature's client is no provider
fromOpenFeature(OpenFeature.getClient());
// @ts-expect-error -- one request's reader has a fixed context
toOpenFeature(client.forContext({ id: 'u1' }));

// Published hooks fit a client.
createClient({ hooks: [new SpanHook(), new SpanEventHook(), new EventHook(), new MetricsHook()] });
