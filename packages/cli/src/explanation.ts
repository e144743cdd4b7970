import { explain, type Evaluation, type Payload, type RuleExplanation } from '../../rules/src';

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

export function answer(payload: Payload, key: string, context: Record<string, unknown>, url = ''): Answer {
  const { evaluation, rules } = explain(payload, key, {
    context,
    experiments: {},
    url: () => url,
    override: () => undefined,
  });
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
