import type T from 'typescript';
import { builtInOf } from '../evaluate/calls';
import { branchOf, decided, operandOf, testOf } from '../evaluate/truth';
import type { Job } from '../model/job';
import { isPrimitive } from '../model/known';
import { bare, isLogical, operatorOf } from '../model/syntax';
import { writeLiteral } from '../text/literal';
import { isBoolean } from './booleans';

/** What counts of a value: all of it, only its truth, nothing, or its truth and else only a falsy or a truthy value. */
type Use = 'value' | 'test' | 'void' | '&&' | '||';

/** What takes an expression's place: a part of it, or a literal. */
type Outcome =
  { node: T.Node; code?: undefined; value?: undefined } | { node?: undefined; code: string; value: unknown };

function useOf(job: Job, node: T.Node): Use {
  const { ts } = job;
  const { parent } = node;
  const operator = operatorOf(ts, parent);
  if (ts.isExpressionStatement(parent)) {
    const { template } = job.pieceOf(node);
    return !template ? 'void' : template.isTest ? 'test' : 'value';
  }
  if (ts.isParenthesizedExpression(parent)) return useOf(job, parent);
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent) || operator === '!')
    return 'test';
  if ((ts.isConditionalExpression(parent) || ts.isForStatement(parent)) && parent.condition === node) return 'test';
  if (ts.isConditionalExpression(parent)) return useOf(job, parent);
  if (ts.isCallExpression(parent) && builtInOf(job, parent) === 'Boolean' && parent.expression !== node) return 'test';
  if (!isLogical(ts, parent) || (operator !== '&&' && operator !== '||')) return 'value';
  const outer = useOf(job, parent);
  return parent.right === node ? outer : outer === 'test' || outer === 'void' ? 'test' : operator;
}

function literalOf(job: Job, node: T.Node, use: Use): Outcome | undefined {
  const known = decided(job, node);
  const branch = known && isPrimitive(known) && !known.chosen ? undefined : branchOf(job, node);
  const asTruth = branch !== undefined && (use === 'test' || use === 'void' || isBoolean(job, node));
  if (!(asTruth || (isPrimitive(known) && !known.chosen)) || !job.isPure(node)) return undefined;
  const value = asTruth ? branch : known!.value;
  const code = writeLiteral(value, job.pieceOf(node).style);
  return code === undefined ? undefined : { code, value };
}

/** Whether `left && right` or `left || right` can be just `left`. */
function isNeutral(job: Job, node: T.BinaryExpression, use: Use) {
  const operator = operatorOf(job.ts, node);
  const right = operator === '??' ? undefined : branchOf(job, node.right);
  if (right === undefined || !job.isPure(node.right)) return false;
  return (
    use === 'void' || (right === (operator === '&&') && (use === 'test' || use === operator || isBoolean(job, node)))
  );
}

/** What is left of an expression. It is the node itself where the flag decides nothing at its top. */
export function reduce(job: Job, node: T.Node, use = useOf(job, node)): Outcome {
  const { ts } = job;
  function part(kept: T.Node) {
    // Parentheses that lay out several lines stay, unless braces take over.
    const isLayout =
      /^\(\s*(\n|\/[/*])/.test(kept.getText()) &&
      !(ts.isJsxExpression(node.parent) && !/^\(\s*\/[/*]/.test(kept.getText()));
    return reduce(job, ts.isParenthesizedExpression(kept) && !isLayout ? kept.expression : kept, use);
  }
  if (ts.isParenthesizedExpression(node)) {
    const inner = reduce(job, node.expression, use);
    const isLayout =
      inner.node && /^\(\s*(\n|\/[/*])/.test(node.getText()) && !ts.isParenthesizedExpression(inner.node);
    return inner.node === node.expression || isLayout ? { node } : inner;
  }
  const operand = operandOf(job, node);
  if (operand && (operand === testOf(job, node) || job.isPure(testOf(job, node)))) return part(operand);
  return literalOf(job, node, use) ?? (isLogical(ts, node) && isNeutral(job, node, use) ? part(node.left) : { node });
}

/** The part of a decided test that must still run. */
export function effectOf(job: Job, test: T.Node): T.Node {
  const { ts } = job;
  const node = bare(ts, test);
  if (ts.isPrefixUnaryExpression(node) && operatorOf(ts, node) === '!') return effectOf(job, node.operand);
  const operand = operandOf(job, node);
  if (operand && (operand === testOf(job, node) || job.isPure(testOf(job, node)))) return effectOf(job, operand);
  return isLogical(ts, node) && job.isPure(node.right) ? effectOf(job, node.left) : node;
}

/** The text or number that the flag makes of an expression. */
export function textOf(job: Job, expression: T.Node): string | number | undefined {
  const outcome = reduce(job, expression, 'value');
  if (outcome.node)
    return outcome.node !== expression && job.ts.isStringLiteral(outcome.node) ? outcome.node.text : undefined;
  return typeof outcome.value === 'string' || typeof outcome.value === 'number' ? outcome.value : undefined;
}
