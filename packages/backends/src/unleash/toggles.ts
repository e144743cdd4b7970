import { checkNesting, type Evaluation, expectType, type FlagSet, malformed, type ValueType } from '../../../rules/src';
import { namedEntries } from '../http';
import type { UnleashContext } from './context';

interface Variant {
  name: string;
  enabled?: boolean;
  payload?: { type?: string; value: string } | null;
}

interface Toggle {
  name: string;
  enabled?: boolean;
  impressionData?: boolean;
  variant?: Variant | null;
}

/** Unleash lists only enabled toggles, so one that is absent is off, whatever the read's fallback. */
const OFF: Evaluation = { value: false, reason: 'DISABLED' };
const ABSENT: Evaluation = { source: 'unknownFeature', reason: 'DISABLED' };

/** A payload's value is always text, whatever its type. */
function valueOf({ name, payload }: Variant): unknown {
  if (!payload) return name;
  const { type, value } = payload;
  expectType(value, 'string', "the payload's value");
  if (type === 'number') {
    if (!value.trim() || !Number.isFinite(Number(value))) throw new Error(`"${value}" is no number`);
    return Number(value);
  }
  const parsed: unknown = type === 'json' ? JSON.parse(value) : value;
  checkNesting(parsed);
  return parsed;
}

/** An impression as an exposure. Unleash tells only the user's own variant, so that is the one variation. */
function exposure(toggle: string, key: string, value: unknown, { userId, sessionId = '' }: UnleashContext['fields']) {
  return {
    experiment: { key: toggle, variations: [value] },
    result: {
      key,
      value,
      variationId: 0,
      featureId: toggle,
      inExperiment: true,
      hashUsed: true,
      hashAttribute: userId ? 'userId' : 'sessionId',
      hashValue: userId ?? sessionId,
      stickyBucketUsed: false,
    },
  };
}

function evaluate(toggle: Toggle, type: ValueType, user: UnleashContext['fields'], exposeAll: boolean): Evaluation {
  const { name, enabled, impressionData } = toggle;
  expectType(enabled, 'boolean', 'enabled');
  // A toggle without variants still has one, named "disabled".
  const variant = enabled && toggle.variant?.enabled ? toggle.variant : undefined;
  if (variant) expectType(variant.name, 'string', "the variant's name");
  const value = type === 'boolean' ? enabled : variant && valueOf(variant);
  const seen = variant?.name ?? (enabled ? 'enabled' : 'disabled');
  return {
    value,
    variant: variant?.name,
    reason: variant ? 'SPLIT' : enabled ? 'TARGETING_MATCH' : 'DISABLED',
    exposures: impressionData || exposeAll ? [exposure(name, seen, value ?? null, user)] : undefined,
  };
}

/** Reads a reply of the frontend API for this user, and throws if it is none. `exposeAll` gives every toggle impression data. */
export function parseToggles(text: string, user: UnleashContext['fields'], exposeAll = false): FlagSet {
  const { toggles } = Object(JSON.parse(text)) as { toggles?: unknown };
  const byName = new Map<string, Toggle>(namedEntries(toggles, 'name').map((toggle) => [toggle.name, toggle]));

  return {
    typed: true,
    keys: () => [...byName.keys()],
    evaluate(key, _subject, type) {
      const toggle = byName.get(key);
      if (!toggle) {
        const off = type === 'boolean' ? OFF : ABSENT;
        return exposeAll ? { ...off, exposures: [exposure(key, 'disabled', off.value ?? null, user)] } : off;
      }
      try {
        return evaluate(toggle, type, user, exposeAll);
      } catch (thrown) {
        return malformed(thrown);
      }
    },
  };
}
