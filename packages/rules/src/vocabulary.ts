import { connectives, nestedOperators } from './condition';
import { comparisons } from './operators';
import { experimentFields } from './rule';

/** The names that the evaluator understands, for finding misspelt ones. */
export const vocabulary = (): Record<'conditionOperators' | 'valueOperators' | 'ruleFields', string[]> => ({
  /** Keys of a condition that name no attribute. */
  conditionOperators: [...Object.keys(connectives), '$not'],
  /** Operators on an attribute's value. */
  valueOperators: Object.keys({ ...comparisons, ...nestedOperators }),
  ruleFields: [
    ...['id', 'parentConditions', 'force', 'range', 'tracks', 'key', 'variations', 'metadata'],
    ...['contextualBanditRef', 'contextualVariations'],
    ...experimentFields,
  ],
});
