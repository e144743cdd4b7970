import { type EvaluationContext, FlagNotFoundError, OpenFeatureEventEmitter } from '@openfeature/web-sdk';

interface Call {
  /** `ann` for `initialize`, `ann>bob` for a change of context. */
  name: string;
  /** Loads the flags of the call's user, and resolves. */
  succeed(): Promise<unknown>;
  fail(cause?: unknown): Promise<unknown>;
}

const flush = () => jest.advanceTimersByTimeAsync(0);

/** A provider whose calls end when the test says so. Its flag `user` names whose flags it has. Needs fake timers. */
export function fakeProvider(members = {}) {
  const calls: Call[] = [];
  const flags: Record<string, unknown> = {};
  const events = new OpenFeatureEventEmitter();

  const begin = (name: string, { targetingKey }: EvaluationContext) =>
    new Promise<void>((resolve, reject) => {
      calls.push({
        name,
        succeed: () => ((flags.user = targetingKey), resolve(), flush()),
        fail: (cause) => (reject(cause), flush()),
      });
    });
  const resolve = jest.fn((key: string) => {
    if (!Object.hasOwn(flags, key)) throw new FlagNotFoundError(`No ${key}`);
    return { value: flags[key] as never };
  });

  return {
    calls,
    flags,
    resolve,
    names: () => calls.map(({ name }) => name),
    emit: (event: string, details?: object) => events.emit(`PROVIDER_${event}` as never, details as never),
    metadata: { name: 'fake' },
    events,
    initialize: (context) => begin(context.targetingKey, context),
    onContextChange: (old, context) => begin(`${old.targetingKey}>${context.targetingKey}`, context),
    onClose: jest.fn(),
    resolveBooleanEvaluation: resolve,
    resolveStringEvaluation: resolve,
    resolveNumberEvaluation: resolve,
    resolveObjectEvaluation: resolve,
    ...members,
  };
}
