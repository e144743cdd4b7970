import type { FlagClient } from 'halyard-flags';
import type { Scope } from '../../../transport/src';

type PageEvent = string | { eventName: string; properties?: Record<string, unknown> };

/** Tracks what tags have pushed, and will push, to GrowthBook's `window.gbEvents`. */
export function trackPageEvents(scope: Scope, client: FlagClient) {
  const page = globalThis.window as { gbEvents?: PageEvent[] | { push(event: PageEvent): void } } | undefined;
  if (!page) return;
  const earlier = Array.isArray(page.gbEvents) ? page.gbEvents : [];
  function push(event: PageEvent) {
    if (typeof event === 'string') client.track(event);
    else if (event?.eventName) client.track(event.eventName, event.properties);
  }
  page.gbEvents = { push };
  earlier.forEach(push);
  scope.onEnd(() => (page.gbEvents = []));
}
