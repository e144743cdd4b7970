import { definedFlags } from '../../backends/src/flagd/definedFlags';
import { createRuleSet, explain, own } from '../../rules/src';
import type { Evaluation, Explanation, FlagDefinition, Payload, RuleExplanation } from '../../rules/src';
import { createEvaluator, subjectOf } from './evaluator';
import { causeOf, Failure } from './failure';
import { prerequisitesOf } from './file/flagParts';
import { flagdPart } from './foreign/openFeature';
import { quote } from './text';

/** One flag's value for one user, and why. */
export interface Answer {
  key: string;
  value: unknown;
  source: Evaluation['source'];
  /** What gave the value, in words. */
  why: string;
  error: string | undefined;
  rules: RuleExplanation[];
}

function toAnswer(key: string, { evaluation, rules }: Explanation): Answer {
  const decisive = rules.find(({ outcome }) => outcome === 'applied' || outcome === 'blocked');
  const error = evaluation?.errorMessage;
  const byDefault = rules.length
    ? 'no rule applies, so the default does'
    : 'the flag has no rules, so the default applies';
  return {
    key,
    value: evaluation?.value ?? null,
    source: evaluation?.source,
    why: error
      ? `the flag is malformed: ${error}`
      : decisive
        ? `rule ${decisive.index + 1}: ${decisive.message}`
        : byDefault,
    error,
    rules,
  };
}

/** Gives a function that explains a flag for one user. */
export function createAnswerer(payload: Payload, context: Record<string, unknown>, url = ''): (key: string) => Answer {
  const evaluate = createEvaluator(createRuleSet(payload), context, url);

  /** A prerequisite with its result in place of its rules, so that explaining a flag follows no chain. */
  function standIn(id: string): [string, FlagDefinition] {
    const { value, source } = evaluate(id);
    return [
      id,
      source === 'cyclicPrerequisite' ? { rules: [{ parentConditions: [{ id }] }] } : { defaultValue: value },
    ];
  }

  return (key) => {
    const flag = own(payload.features, key)!;
    const features = Object.fromEntries([...prerequisitesOf(flag).map(({ id }) => standIn(id)), [key, flag] as const]);
    return toAnswer(key, explain({ ...payload, features }, key, subjectOf(context, url)));
  };
}

function whyFlagd({ reason, variant, errorMessage }: Evaluation) {
  if (errorMessage) return `the flag is malformed: ${errorMessage}`;
  if (reason === 'DISABLED') return 'the flag is disabled, so a read gets its fallback';
  if (variant === undefined) return 'the flag has no default variant, so a read gets its fallback';
  return `${reason === 'TARGETING_MATCH' ? 'its targeting gives' : 'the default is'} the variant ${quote(variant)}`;
}

/** The same for a flagd file, whose flags have no list of rules. */
export function flagdAnswerer(document: unknown, context: Record<string, unknown>): (key: string) => Answer {
  try {
    const flags = definedFlags(flagdPart(document).part);
    return (key) => {
      const evaluation = flags.evaluate(key, subjectOf(context), 'boolean') ?? {};
      const { value = null, source = 'defaultValue', errorMessage: error } = evaluation;
      return { key, value, source, why: whyFlagd(evaluation), error, rules: [] };
    };
  } catch (error) {
    throw new Failure(`The flagd file is malformed: ${causeOf(error)}.`);
  }
}
