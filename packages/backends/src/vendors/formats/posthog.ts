import { switchOrVariant, table } from './table';

export interface PostHogFlag {
  key: string;
  enabled: boolean;
  variant?: string | undefined;
  payload?: unknown;
}

export const posthogFlags = (flags: readonly PostHogFlag[]) =>
  table(
    Object.fromEntries(flags.map((flag) => [flag.key, flag])),
    ({ enabled, variant, payload }, type) => switchOrVariant(variant ?? enabled, payload, type),
    true,
  );
