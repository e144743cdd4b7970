import type { Evaluation, Subject } from './evaluation';
import type { Experiment, Result } from './payload';

/** `null` is "unknown": the answer depends on an operator or a type of saved group that came after this version. */
export type Verdict = boolean | null;

/** A compiled condition, or a part of one. */
export type Test = (value: unknown, scope: Scope) => Verdict;

/** Tests the user's attributes, or the result of a prerequisite, and names the step for each answer. */
export interface Branch {
  readonly test: Test;
  readonly pass: Step;
  readonly fail: Step;
  readonly prerequisite?: string;
}

/** A compiled flag is a chain of steps, each of which gives the next, and it ends in the result. */
export type Step = Evaluation | Branch | ((scope: Scope) => Step);

/** A compiled saved group. */
export interface Group {
  /** Answers `$savedGroup`. */
  readonly matches: (attributes: unknown, scope: Scope, attributeKey: string | undefined) => Verdict;
  /** Answers `$inGroup`. A group without it fails `$notInGroup` too. */
  readonly lists?: Test;
}

/** A compiled contextual bandit: gives the experiment with this user's weights. */
export type Bandit = (experiment: Experiment, scope: Scope) => BanditExperiment;

/** An experiment whose weights a bandit may have chosen. */
export interface BanditExperiment extends Experiment {
  contextualBandit?: Pick<Result, 'leafId' | 'variationWeights' | 'banditVersion'>;
}

/** One section of a payload, whose definitions are compiled on first use. */
export interface Table<T = unknown> {
  definitions: Readonly<Record<string, unknown>> | undefined;
  compiled: Map<string, T | undefined>;
  /** Which flags, groups and bandits the compiled definitions may ask for. */
  references: Map<string, string[]>;
  get(key: string): T | undefined;
}

/** A payload with its options. */
export interface Rules {
  readonly tables: { readonly flags: Table<Step>; readonly groups: Table<Group>; readonly bandits: Table<Bandit> };
  /** The option `typeCoercion`. */
  readonly loose: boolean;
  /** `sortableVersion`, remembering its last answer. */
  readonly version: (version: unknown) => string;
  /** The results of prerequisites with their effects, for the user who last needed any. */
  parents?: { readonly subject: Subject; readonly known: Map<string, Evaluation> };
}

/**
 * What one evaluation reads and gathers. Compiled code reaches everything outside its own definition through here,
 * so it can serve the next payload without keeping this one alive.
 */
export interface Scope {
  readonly subject: Subject;
  readonly rules: Rules;
  /** The saved groups that are being resolved. */
  readonly within?: readonly string[];
  /** The effects of the flag at hand, its prerequisites' included. The lists are shared, so they are only replaced. */
  exposures?: Evaluation['exposures'];
  assignments?: Evaluation['assignments'];
  /** What the whole evaluation has assigned so far, which is not stored yet. */
  assigned?: Evaluation['assignments'];
}
