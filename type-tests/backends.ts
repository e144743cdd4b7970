// Under `exactOptionalPropertyTypes`, an option takes `undefined` only if its type says so.
import type { FlagdOptions } from 'halyard-flags/flagd';
import type { GrowthBookOptions, GrowthBookRemoteOptions } from 'halyard-flags/growthbook';
import type { LaunchDarklyOptions } from 'halyard-flags/launchdarkly';
import type { NoviOptions } from 'halyard-flags/novi';
import type { OfrepOptions } from 'halyard-flags/ofrep';
import type { LaunchDarklyServerOptions, StatsigServerOptions } from 'halyard-flags/server-sdks';
import type { UnleashOptions } from 'halyard-flags/unleash';

/** The options, with `undefined` given for each that may be left out. */
type WithUndefined<Options> = {
  [Name in keyof Required<Options>]: object extends Pick<Options, Name> ? undefined : Options[Name];
};

declare function given<Options>(): WithUndefined<Options>;

given<GrowthBookOptions>() satisfies GrowthBookOptions;
given<GrowthBookRemoteOptions>() satisfies GrowthBookRemoteOptions;
given<OfrepOptions>() satisfies OfrepOptions;
given<FlagdOptions>() satisfies FlagdOptions;
given<NoviOptions>() satisfies NoviOptions;
given<UnleashOptions>() satisfies UnleashOptions;
given<LaunchDarklyOptions>() satisfies LaunchDarklyOptions;
given<LaunchDarklyServerOptions>() satisfies LaunchDarklyServerOptions;
given<StatsigServerOptions>() satisfies StatsigServerOptions;
