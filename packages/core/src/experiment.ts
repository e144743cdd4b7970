import { equal, evaluateExperiment, type Experiment, type Result, type Subject } from '../../rules/src';
import type { FlagReader } from './api';
import type { Engine } from './engine';
import { createWatcher, type Watcher, type WatchOptions } from './watcher';

function evaluate<T>(engine: Engine, experiment: Experiment<T>, subject: Subject = engine.subject()) {
  const rules = engine.session.state.view.flags?.rules;
  // With no rules in the page, a prerequisite is whatever a read gives.
  const asked = rules ? subject : { ...subject, override: (key: string) => engine.peek(key).value };
  const outcome = evaluateExperiment(rules, experiment, asked);
  return outcome as typeof outcome & { result: Result<T> };
}

/** Puts the user into an experiment that is defined in code, and fires its exposure. */
export function runExperiment<T>(client: FlagReader, experiment: Experiment<T>): Result<T> {
  const engine = client.internals();
  const outcome = evaluate(engine, experiment);
  if (engine.session.isLive()) engine.commit(outcome);
  return outcome.result;
}

/** @internal Follows an inline experiment for a binding. */
export function watchExperiment<T>(
  client: FlagReader,
  experiment: Experiment<T>,
  options: WatchOptions = {},
): Watcher<Result<T>> {
  const engine = client.internals();
  const { session } = engine;
  let subject: Subject | undefined;
  let outcome: ReturnType<typeof evaluate<T>>;
  let committed = false;
  // Results from before the user and their assignments were known: never the value that a reader keeps.
  const provisional = new WeakSet<Result<T>>();

  function peek() {
    if (subject !== engine.subject()) {
      subject = engine.subject();
      const previous = outcome?.result;
      outcome = evaluate(engine, experiment);
      committed = false;
      if (!session.isLive()) provisional.add(outcome.result);
      else if (equal(previous, outcome.result) && !provisional.has(previous)) outcome.result = previous;
    }
    return outcome.result;
  }

  return createWatcher(client, options, {
    peek,
    // A server sees cookies and stores of the app's own, but not localStorage.
    peekServer: () =>
      engine.options.store?.inStorage && !engine.options.isRequest
        ? evaluate(engine, experiment, { ...engine.subject(), assignments: () => undefined }).result
        : peek(),
    isReal: (result) => !provisional.has(result),
    isLoading: () => !session.state.identified || !!engine.sticky?.loading(),
    select: (result) => result,
    use() {
      if (committed || !session.isLive()) return;
      committed = true;
      engine.commit(outcome);
    },
  });
}
