import type T from 'typescript';
import type { Job } from '../model/job';
import { constant, type Frame, type Known } from '../model/known';
import { bare, isLogical, operatorOf } from '../model/syntax';

/** An expression's value, where the flag decides it. Inside a wrapper, its arguments decide too. */
export function decided(job: Job, node: T.Node, frame?: Frame) {
  const known = job.evaluate(node, frame);
  return known?.kind === 'constant' && (known.ours || frame) ? known : undefined;
}

/** Whether a test passes, where that is decided. `user && false` fails, though its value is open. */
export function branchOf(job: Job, test: T.Node, frame?: Frame): boolean | undefined {
  const { ts } = job;
  const known = decided(job, test, frame);
  if (known) return Boolean(known.value);
  const open = job.evaluate(test, frame);
  if (open?.kind === 'truth') return open.truthy;
  const node = bare(ts, test);
  const operator = operatorOf(ts, node);
  if (ts.isPrefixUnaryExpression(node) && operator === '!') {
    const operand = branchOf(job, node.operand, frame);
    return operand === undefined ? undefined : !operand;
  }
  if (ts.isConditionalExpression(node)) {
    const taken = branchOf(job, node.condition, frame);
    return taken === undefined ? undefined : branchOf(job, taken ? node.whenTrue : node.whenFalse, frame);
  }
  if (!isLogical(ts, node) || operator === '??') return undefined;
  const decisive = operator === '||';
  const left = branchOf(job, node.left, frame);
  if (left === decisive) return decisive;
  const right = branchOf(job, node.right, frame);
  return right === decisive || left !== undefined ? right : undefined;
}

/** The operand whose value `&&`, `||`, `??` or `? :` has, where that is decided. */
export function operandOf(job: Job, node: T.Node, frame?: Frame): T.Expression | undefined {
  const { ts } = job;
  if (ts.isConditionalExpression(node)) {
    const branch = branchOf(job, node.condition, frame);
    return branch === undefined ? undefined : branch ? node.whenTrue : node.whenFalse;
  }
  if (!isLogical(ts, node)) return undefined;
  const operator = operatorOf(ts, node);
  if (operator === '??') {
    const left = decided(job, node.left, frame);
    return left && (left.value == null ? node.right : node.left);
  }
  const left = branchOf(job, node.left, frame);
  return left === undefined ? undefined : left === (operator === '||') ? node.left : node.right;
}

/** What an optional chain gives where the flag cuts it short. */
export function shortCircuit(job: Job, node: T.Node, frame?: Frame): Known | undefined {
  if (!job.ts.isOptionalChain(node)) return undefined;
  const earlier = shortCircuit(job, node.expression, frame);
  const head = 'questionDotToken' in node && node.questionDotToken ? decided(job, node.expression, frame) : undefined;
  if (earlier || !head?.ours || head.value != null) return earlier;
  // In an Angular template it gives `null`.
  return constant(job.pieceOf(node).template?.component ? null : undefined, true);
}

/** The operand that decides `&&`, `||`, `??` or `? :`. */
export const testOf = ({ ts }: Job, node: T.Node) =>
  ts.isConditionalExpression(node) ? node.condition : (node as T.BinaryExpression).left;
