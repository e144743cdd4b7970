import { equal, type Evaluation, type FlagSet, isRecord, own, type Rule } from '../../../rules/src';
import { finalError } from '../../../transport/src';
import { type Attributes, evaluatedFlags } from '../http';

type Track = NonNullable<Rule['tracks']>[number];

const MALFORMED: Evaluation = { errorCode: 'PARSE_ERROR', errorMessage: 'The server sent a malformed result.' };

const isTrack = (track: unknown): track is Track =>
  isRecord(track) && isRecord(track.experiment) && isRecord(track.result);

function featuresOf(text: string) {
  const reply: unknown = JSON.parse(text);
  const { features, encryptedFeatures } = isRecord(reply) ? reply : ({} as Record<string, unknown>);
  if (encryptedFeatures && !Object.keys(features ?? {}).length) {
    throw finalError('the reply is still encrypted: turn off encryption for an SDK connection with remote evaluation');
  }
  if (!isRecord(features)) throw new Error('the reply has no `features` object');
  return features;
}

/** An evaluated flag is its value, and at most one rule, which carries the exposures. */
function toEvaluation(key: string, feature: unknown, context: Attributes): Evaluation {
  if (!isRecord(feature)) return MALFORMED;
  const rules = feature.rules ?? [];
  if (!Array.isArray(rules)) return MALFORMED;
  if (!rules.length) return { value: feature.defaultValue };

  const rule: unknown = rules[0];
  if (!isRecord(rule)) return MALFORMED;
  const tracks = rule.tracks ?? [];
  if (!Array.isArray(tracks) || !tracks.every(isTrack)) return MALFORMED;
  const value = 'force' in rule ? rule.force : feature.defaultValue;
  const entered = tracks.map(({ experiment, result }) => ({
    experiment,
    // The cache holds no `hashValue`.
    result: { ...result, hashValue: result.hashValue ?? own(context, result.hashAttribute) },
  }));
  // The server also lists a variation that was forced, which is no exposure.
  const exposures = entered.filter(({ result }) => result.hashUsed !== false);
  // The other experiments are those of prerequisites and passthrough variations.
  const deciding = entered.find(({ result }) => result.featureId === key && !result.passthrough);
  return deciding && equal(deciding.result.value, value)
    ? { value, source: 'experiment', experiment: deciding.experiment, experimentResult: deciding.result, exposures }
    : { value, source: 'force', exposures };
}

/** Reads the reply of GrowthBook's evaluation route. */
export function parseResults(text: string, context: Attributes): FlagSet {
  const features = featuresOf(text);
  const flags = evaluatedFlags(Object.keys(features).map((key) => [key, toEvaluation(key, features[key], context)]));
  // Holdouts and interleavings travel as features, but are no flags of the app.
  return { ...flags, keys: () => flags.keys().filter((key) => !/^\$(holdout|interleave):/.test(key)) };
}

/** Keeps the flags alone, less the attribute that each experiment hashed. Older servers also send saved groups. */
export function redactResults(text: string): string {
  const features = featuresOf(text);
  for (const feature of Object.values(features)) {
    for (const rule of listAt(feature, 'rules')) {
      for (const track of listAt(rule, 'tracks').filter(isRecord)) {
        if (isRecord(track.result)) delete track.result.hashValue;
      }
    }
  }
  return JSON.stringify({ features });
}

function listAt(holder: unknown, field: string): unknown[] {
  const list = isRecord(holder) && holder[field];
  return Array.isArray(list) ? list : [];
}
