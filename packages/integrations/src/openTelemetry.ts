import type { Hook } from 'halyard-flags';

type AttributeValue = string | number | boolean;

/** The `trace` of `@opentelemetry/api`. */
interface Trace {
  getActiveSpan(): { addEvent(name: string, attributes: Record<string, AttributeValue>): unknown } | undefined;
}

/** Options of `openTelemetryHook`. */
export interface OpenTelemetryHookOptions {
  /** The flag service, for `feature_flag.provider.name`. Default: the backend's name, or `halyard`. */
  providerName?: string | undefined;
  /** Whether to record the user's `targetingKey` or `id` as `feature_flag.context.id`. Default: `false`. */
  includeId?: boolean | undefined;
}

const asAttribute = (value: unknown) => (typeof value === 'object' ? JSON.stringify(value) : (value as AttributeValue));

/** A hook that adds a `feature_flag.evaluation` event to the active span for each read. */
export function openTelemetryHook(trace: Trace, { providerName, includeId }: OpenTelemetryHookOptions = {}): Hook {
  if (!trace?.getActiveSpan) throw new TypeError('openTelemetryHook() needs `trace` from `@opentelemetry/api`.');

  return {
    finally({ flagKey, context, providerMetadata }, { value, variant, reason, errorCode, errorMessage }) {
      const span = trace.getActiveSpan();
      if (!span) return;
      const { targetingKey, id } = context as { targetingKey?: string; id?: string | number };
      const attributes = {
        'feature_flag.key': flagKey,
        'feature_flag.provider.name': providerName ?? providerMetadata.name,
        'feature_flag.result.reason': reason.toLowerCase(),
        'feature_flag.result.variant': variant,
        // The conventions prefer the variant, as a value may be large or private.
        'feature_flag.result.value': variant === undefined ? asAttribute(value) : undefined,
        'feature_flag.context.id': includeId === true ? (targetingKey ?? id)?.toString() : undefined,
        'feature_flag.error.message': errorMessage,
        'error.type': errorCode?.toLowerCase(),
      };
      const given = Object.entries(attributes).filter(
        (entry): entry is [string, AttributeValue] => entry[1] !== undefined,
      );
      span.addEvent('feature_flag.evaluation', Object.fromEntries(given));
    },
  };
}
