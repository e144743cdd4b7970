import type T from 'typescript';
import type { Job } from '../model/job';
import { boxed, constant, isPrimitive, unboxed, type Frame, type Known } from '../model/known';
import { bare } from '../model/syntax';
import { apiOf, evaluateRead, launchDarklyFlags } from './apis';
import { instanceOf } from './bindings';
import { invoke } from './invoke';

const FRAMEWORK = /^(react$|preact\/|vue$|@vue\/|#imports$|@angular\/core|rxjs)/;

/** The name of the framework's function or the global that a call is to. */
export function builtInOf(job: Job, call: T.CallExpression) {
  const origin = job.originOf(bare(job.ts, call.expression));
  const isFree = origin && !origin.module && !job.pieceOf(call).template;
  return isFree || FRAMEWORK.test(origin?.module ?? '') ? origin?.name : undefined;
}

/** `stream.pipe(map(…), …)`, with operators that keep a constant stream one. */
function evaluatePipe(job: Job, source: Known, operators: readonly T.Node[], frame: Frame | undefined) {
  let known: Known | undefined = source;
  for (const operator of operators) {
    if (!job.ts.isCallExpression(operator)) return undefined;
    const name = builtInOf(job, operator);
    if (name === 'map') known &&= invoke(job, job.evaluate(operator.arguments[0], frame), [known], true);
    else if (name !== 'distinctUntilChanged' && name !== 'shareReplay') return undefined;
  }
  return boxed('stream', known);
}

export function evaluateCall(job: Job, call: T.CallExpression, frame: Frame | undefined): Known | undefined {
  const { ts } = job;
  if (call.arguments.some(ts.isSpreadElement)) return undefined;
  if (apiOf(job, call)) return evaluateRead(job, call, frame);
  const target = bare(ts, call.expression);
  const first = () => job.evaluate(call.arguments[0], frame);
  const argumentsArePure = () => call.arguments.every((argument) => job.isPure(argument, frame));

  const callee = job.evaluate(target, frame);
  if (callee) {
    if (!argumentsArePure() || !job.isPure(target, frame)) return undefined;
    const args = call.arguments.map((argument) => job.evaluate(argument, frame));
    return unboxed('signal', callee) ?? invoke(job, callee, args);
  }
  if (ts.isPropertyAccessExpression(target) && target.name.text === 'pipe') {
    const source = unboxed('stream', job.evaluate(target.expression, frame));
    return source && evaluatePipe(job, source, call.arguments, frame);
  }
  if (target.getText() === 'Object.freeze') {
    const frozen = first();
    return frozen?.kind === 'record' ? { ...frozen, frozen: true } : undefined;
  }
  const origin = job.originOf(target);
  if (origin?.name === 'useFlags' && /launchdarkly.*react/.test(origin.module ?? '')) return launchDarklyFlags(job);

  const name = builtInOf(job, call);
  if (!name || !argumentsArePure()) return undefined;
  switch (name) {
    case 'Boolean': {
      const known = first();
      return known?.kind === 'constant' ? constant(Boolean(known.value), known.ours) : undefined;
    }
    case 'useMemo': {
      const known = invoke(job, first(), []);
      return isPrimitive(known) || known?.kind === 'record' ? known : undefined;
    }
    case 'useCallback':
      return first();
    case 'computed':
      return boxed(origin?.module?.startsWith('@angular') ? 'signal' : 'ref', invoke(job, first(), []));
    case 'unref':
    case 'toValue':
      return unboxed('ref', first());
    case 'toSignal':
      return boxed('signal', unboxed('stream', first()));
    case 'firstValueFrom':
      return boxed('promise', unboxed('stream', first()));
    case 'inject':
      return call.arguments.length === 1 ? instanceOf(job, call.arguments[0]) : undefined;
  }
  return undefined;
}
