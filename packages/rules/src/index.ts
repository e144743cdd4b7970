export { equal, isComposite, isRecord, own } from './equal';
export type {
  Assignment,
  ErrorCode,
  Evaluation,
  ExperimentOptions,
  FeatureSource,
  FlagSet,
  Subject,
  ValueType,
} from './evaluation';
export type { Experiment, FlagDefinition, Payload, Result, Rule, RuleOptions } from './payload';
export { fnv } from './hash';
export { checkPayload } from './checkPayload';
export { evaluateExperiment, type ExperimentEvaluation } from './inline';
export { createRuleSet } from './ruleSet';
export { isOverruled } from './sticky';
export { toPayload } from './toPayload';
export { explain, type Explanation, type RuleExplanation } from './explain';
export { vocabulary } from './vocabulary';
export { checkNesting, expectType, walk } from './json';
export { malformed } from './flag';
