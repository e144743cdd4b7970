import { equal, type Experiment, type Result, type Subject } from '../../../rules/src';
import type { FlagReader } from '../contract/api';
import { carryOut, hasEffects } from '../effects/carryOut';
import { engineOf, subjectOf } from '../reads/engine';
import { evaluateInline } from '../reads/experiment';
import { isCounting } from '../state/session';
import { isLiveInline } from '../state/user';
import { createWatcher, type Watcher, type WatchOptions } from './watcher';

/** @internal Follows an inline experiment for a binding. */
export function watchExperiment<T>(
  client: FlagReader,
  experiment: Experiment<T>,
  options: WatchOptions,
): Watcher<Result<T>> {
  const engine = engineOf(client);
  const { session } = engine;
  let subject: Subject | undefined;
  let outcome: ReturnType<typeof evaluateInline<T>>;
  let counted = false;
  // Results from before the user and their assignments were known: never the value that a reader keeps.
  const provisional = new WeakSet<Result<T>>();

  const isDue = () => isCounting(session) && isLiveInline(session.user);
  const isOwed = () => !counted && hasEffects(outcome) && isDue();

  function peek() {
    if (subject !== subjectOf(engine)) {
      subject = subjectOf(engine);
      const previous = outcome?.result;
      outcome = evaluateInline(engine, experiment);
      counted = false;
      if (!isDue()) provisional.add(outcome.result);
      else if (equal(previous, outcome.result) && !provisional.has(previous)) outcome.result = previous;
    }
    return outcome.result;
  }

  return createWatcher(engine, options, {
    peek: (from) => (from === engine ? peek() : evaluateInline(from, experiment).result),
    peekServer: (from, _snapshot, asOnServer) => evaluateInline(from, experiment, asOnServer).result,
    isReal: (result) => !provisional.has(result),
    isLoading: (_result, from) => !isLiveInline(from.session.user),
    select: (result) => result,
    isOwed,
    effects: () => (peek(), outcome),
    use() {
      if (!isOwed()) return;
      counted = true;
      carryOut(engine, session.user, outcome, isLiveInline);
    },
  });
}
