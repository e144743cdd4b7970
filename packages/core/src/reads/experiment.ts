import { evaluateExperiment, type Experiment, type Result, type Subject } from '../../../rules/src';
import type { FlagReader } from '../contract/api';
import { carryOut, hasEffects } from '../effects/carryOut';
import { isCounting } from '../state/session';
import { isLiveInline } from '../state/user';
import { engineOf, subjectOf, upToDate, type Engine } from './engine';
import { peek } from './read';

export function evaluateInline<T>(engine: Engine, experiment: Experiment<T>, subject: Subject = subjectOf(engine)) {
  const rules = engine.view.flags?.rules;
  // With no rules in the page, a prerequisite is whatever a read gives.
  const asked = rules ? subject : { ...subject, override: (key: string) => peek(engine, key).value };
  const outcome = evaluateExperiment(rules, experiment, asked);
  return outcome as typeof outcome & { result: Result<T> };
}

/** Puts the user into an experiment that is defined in code, and fires its exposure. */
export function runExperiment<T>(client: FlagReader, experiment: Experiment<T>): Result<T> {
  const engine = upToDate(engineOf(client));
  const outcome = evaluateInline(engine, experiment);
  if (hasEffects(outcome) && isCounting(engine.session)) carryOut(engine, engine.view.user, outcome, isLiveInline);
  engine.leaveToBrowser?.(outcome);
  return outcome.result;
}
