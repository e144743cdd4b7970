import { createRuleSet, toPayload, type Payload, type RuleOptions } from '../../../rules/src';
import type { Backend, BackendHost } from '../contract/backend';

/** A GrowthBook payload; or, without a `features` key, a map of keys to values or to `{ defaultValue, rules }`. */
export type FlagInput = Payload | Readonly<Record<string, unknown>>;

/** What `localFlags` returns. */
export interface LocalBackend extends Backend {
  /** Replaces the flags, in every running client on this backend. */
  update(flags: FlagInput): void;
}

/** A backend for flags that the app has at hand. It throws if they are no object. */
export function localFlags(flags: FlagInput, options?: RuleOptions): LocalBackend {
  const running = new Set<BackendHost>();
  let payload = toPayload(flags);
  let rules = createRuleSet(payload, options);
  return {
    update(next) {
      const { features } = payload;
      payload = toPayload(next);
      rules = createRuleSet(payload, options);
      // Flags that were changed in place leave nothing to compare them with, so any may differ.
      if (next === flags || payload.features === features) rules.diff = undefined;
      flags = next;
      for (const host of [...running]) host.publish(rules);
    },
    connect(host) {
      host.publish(rules);
      return {
        start() {
          running.add(host);
          host.publish(rules);
        },
        stop: () => void running.delete(host),
      };
    },
  };
}
