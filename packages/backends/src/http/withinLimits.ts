import { checkNesting, type Evaluation, malformed } from '../../../rules/src';

/** A result that was evaluated elsewhere, or `PARSE_ERROR` if it is nested too deeply. */
export function withinLimits<Found extends Evaluation | undefined>(evaluation: Found): Found | Evaluation {
  try {
    checkNesting(evaluation);
    return evaluation;
  } catch (thrown) {
    return malformed(thrown);
  }
}
