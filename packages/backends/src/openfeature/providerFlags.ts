import type { Evaluation, FlagSet, ValueType } from '../../../rules/src';

/**
 * One version of a provider's flags. It keeps each answer, as the provider may have moved on to the next user, or shut
 * down, by the time the client asks again. `asked` collects the keys, each with a type that it can be read by.
 */
export function providerFlags(
  asked: Map<string, ValueType>,
  read: (key: string, type: ValueType) => Evaluation,
): FlagSet {
  const answers = new Map<string, Evaluation>();
  return {
    typed: true,
    keys: () => [...asked.keys()],
    evaluate(key, _subject, type) {
      const question = `${type} ${key}`;
      const evaluation = answers.get(question) ?? read(key, type);
      answers.set(question, evaluation);
      if (!evaluation.errorCode || !asked.has(key)) asked.set(key, type);
      return evaluation;
    },
  };
}
