import type T from 'typescript';
import type { Job } from '../model/job';
import { boxed, carries, constant, isPrimitive, type Frame, type Known } from '../model/known';
import { findAll, hasModifier } from '../model/syntax';
import { branchOf } from './truth';

/** An argument does not make a function's answer the flag's: `format(on)` is not a read. */
const asArgument = (known: Known | undefined): Known | undefined =>
  known?.kind === 'constant' ? { ...known, ours: false } : known?.kind === 'truth' ? undefined : known;

/**
 * What one of the project's functions gives. It must do nothing else: its path holds only declarations without effects,
 * tests that can be decided, and a `return`.
 */
export function invoke(job: Job, callee: Known | undefined, args: (Known | undefined)[], inline = false) {
  const { ts } = job;
  if (callee?.kind !== 'function' || !callee.node.body || callee.node.asteriskToken) return undefined;
  const { node } = callee;
  const frame: Frame = {
    callee: node,
    args: inline ? args : args.map(asArgument),
    parent: callee.frame,
    values: new Map(),
  };
  let steered = false;

  function result(expression: T.Node | undefined) {
    const known = expression ? job.evaluate(expression, frame) : constant(undefined);
    if (!known || !job.isPure(expression, frame)) return undefined;
    const isOurs = steered && !carries(known) && (isPrimitive(known) || known.from);
    return isOurs ? { ...known, ours: true, chosen: isPrimitive(known) && typeof known.value !== 'boolean' } : known;
  }

  const hasEffects = (declaration: T.Node) =>
    findAll(
      declaration,
      (each) => ts.isVariableDeclaration(each) || ts.isBindingElement(each) || ts.isParameter(each),
      (each) => !ts.isExpression(each),
    ).some(({ initializer }) => !job.isPure(initializer, frame));

  function run(statement: T.Node | undefined): Known | undefined | 'goes on' {
    if (!statement || ts.isFunctionDeclaration(statement)) return 'goes on';
    if (ts.isReturnStatement(statement)) return result(statement.expression);
    if (ts.isVariableStatement(statement)) return hasEffects(statement) ? undefined : 'goes on';
    if (ts.isIfStatement(statement)) {
      const branch = branchOf(job, statement.expression, frame);
      if (branch === undefined || !job.isPure(statement.expression, frame)) return undefined;
      steered ||= carries(job.evaluate(statement.expression, frame));
      return run(branch ? statement.thenStatement : statement.elseStatement);
    }
    if (!ts.isBlock(statement)) return undefined;
    for (const each of statement.statements) {
      const outcome = run(each);
      if (outcome !== 'goes on') return outcome;
    }
    return 'goes on';
  }

  if (node.parameters.some(hasEffects)) return undefined;
  const outcome = ts.isBlock(node.body!) ? run(node.body) : result(node.body);
  if (outcome === 'goes on') return undefined;
  return hasModifier(ts, node, 'Async') && !(outcome?.kind === 'box' && outcome.box === 'promise')
    ? boxed('promise', outcome)
    : outcome;
}
