export { toGoogleAnalytics, toSegment, toTagManager } from './analytics';
export { autoAttributes, type AutoAttributes, type AutoAttributesOptions } from './autoAttributes';
export { openTelemetryHook, type OpenTelemetryHookOptions } from './openTelemetry';
export { sentryHook } from './sentry';
export { growthbookWarehouse, type GrowthBookWarehouse, type GrowthBookWarehouseOptions } from './warehouse';
