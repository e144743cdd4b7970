import type { Backend, Hook, TrackEvent } from 'halyard-flags';
import { visitors, withTargetingKey } from './context';
import { createDriver, type User } from './driver';
import type { WebProvider } from './provider';
import { providerHooks } from './providerHooks';

const MAX_WAITING = 500;

/**
 * A backend that reads from an OpenFeature web provider. A provider holds one context and lists no keys, so it serves
 * one client at a time, `keys()` gives the keys read so far, and `forContext` cannot be used.
 */
export function fromOpenFeature(provider: WebProvider): Backend {
  if (typeof provider?.resolveBooleanEvaluation !== 'function' || provider.runsOn === 'server') {
    throw new TypeError('fromOpenFeature() needs a provider for the OpenFeature web SDK');
  }
  const driver = createDriver(provider);
  const track = ({ name, context, details = {} }: TrackEvent) =>
    new Promise((resolve) => resolve(provider.track?.(name, withTargetingKey(context), details)));

  return {
    connect(host) {
      // Providers credit an event to the user that they hold, so it waits until that is the right one.
      let waiting: TrackEvent[] = [];
      const user: User = {
        host,
        context: {},
        asked: new Map(),
        onHeld(context) {
          const due = waiting.filter((event) => event.context === context);
          waiting = waiting.filter((event) => event.context !== context);
          // Nobody is left to tell of a failure, and it must not keep the flags from the client.
          for (const event of due) track(event).catch(() => {});
        },
      };
      // Reads that come while there are no flags never reach the driver, which needs a key to probe for recovery.
      const noteKey: Hook = {
        error: ({ flagKey, flagValueType }) => user.asked.has(flagKey) || user.asked.set(flagKey, flagValueType),
      };
      return {
        name: provider.metadata?.name,
        hooks: [providerHooks(provider), noteKey],
        start: () => driver.start(user),
        stop: () => driver.stop(user),
        refresh: () => driver.refresh(user),
        close: driver.close,
        setContext(context) {
          if (host.isDefaultVisitor?.(context)) visitors.add(context);
          user.context = context;
          driver.follow(user);
        },
        track: (event) => {
          if (driver.holds(event.context)) return track(event);
          if (waiting.push(event) > MAX_WAITING) waiting.shift();
        },
      };
    },
  };
}
