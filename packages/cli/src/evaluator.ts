import type { Evaluation, FlagSet, Subject } from '../../rules/src';

const CYCLIC: Evaluation = { source: 'cyclicPrerequisite' };

/** A user with no overrides and no sticky assignments. An address is given only to force a variation by its query. */
export const subjectOf = (context: Record<string, unknown>, url = ''): Subject => ({
  context,
  experiments: { forceByQuery: !!url },
  url: () => url,
  override: () => undefined,
});

/**
 * Evaluates flags for one user, each once. A rule set follows a chain of prerequisites anew wherever it meets an
 * experiment, to gather the exposures, which over all flags takes quadratic time. Here a result has only its own.
 */
export function createEvaluator(flags: FlagSet, context: Record<string, unknown>, url = '') {
  /** A flag that waits for a prerequisite counts as cyclic, as it is for whoever asks for it meanwhile. */
  const results = new Map<string, Evaluation>();
  /** The first prerequisite that the current attempt had no value for. */
  let wanted: string | undefined;
  const subject: Subject = {
    ...subjectOf(context, url),
    override(key) {
      const result = results.get(key);
      if (!result || result === CYCLIC) wanted ??= key;
      return result?.value ?? null;
    },
  };

  return (key: string): Evaluation => {
    const waiting = results.has(key) ? [] : [key];
    for (let current; (current = waiting.at(-1)) !== undefined; wanted = undefined) {
      results.set(current, CYCLIC);
      const attempt = flags.evaluate(current, subject, 'boolean') ?? {};
      if (wanted === undefined) results.set(current, attempt);
      if (wanted === undefined || results.has(wanted)) waiting.pop();
      else waiting.push(wanted);
    }
    return results.get(key)!;
  };
}
