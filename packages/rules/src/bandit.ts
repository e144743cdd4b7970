import { compileCondition } from './condition';
import { equalWeights } from './experiment';
import type { Bandit } from './scope';

interface Leaf {
  leafId: number;
  condition?: unknown;
  weights: number[];
}

/** Compiles a contextual bandit. The first context whose condition passes supplies the weights. */
export function compileBandit(definition: unknown): Bandit | undefined {
  if (!definition) return undefined;
  const { contexts, banditVersion } = definition as { contexts?: Leaf[]; banditVersion?: number };
  const tests: ReturnType<typeof compileCondition>[] = [];
  return (experiment, scope) => {
    let leaf: Leaf | undefined;
    try {
      leaf = contexts!.find(({ condition }, index) =>
        (tests[index] ??= compileCondition(condition || {}))(scope.subject.context, scope),
      );
    } catch {
      // Malformed contexts end the search, and the rule's own weights apply.
    }
    return {
      ...experiment,
      ...(leaf && { weights: leaf.weights }),
      contextualBandit: {
        leafId: leaf ? leaf.leafId : -1,
        variationWeights: leaf ? leaf.weights : (experiment.weights ?? equalWeights(experiment)),
        ...(banditVersion !== undefined && { banditVersion }),
      },
    };
  };
}
