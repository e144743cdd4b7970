import type T from 'typescript';
import type { Job } from '../model/job';
import { carries, constant, isPrimitive, unboxed, type Frame, type Known } from '../model/known';
import type { Project } from '../model/project';
import { bare, isAccess, isLogical, isWrapper, nameOf, operatorOf } from '../model/syntax';
import { classAround, evaluateAccess, evaluateDeclaration, evaluateName, instanceOf } from './bindings';
import { evaluateCall } from './calls';
import { evaluateElement, onlyExpression } from './gates';
import { isPure } from './purity';
import { branchOf, operandOf, shortCircuit, testOf } from './truth';

/** Wrappers may call each other without end. */
const MAX_DEPTH = 200;
const MAX_STEPS = 100_000;

const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** What is certain of `&&`, `||` or `??` when the left side is not. */
function evaluateOpen(job: Job, node: T.BinaryExpression, frame: Frame | undefined): Known | undefined {
  const { ts } = job;
  if (operatorOf(ts, node) === '??') {
    // In a gate, `fallback ?? null` shows what `fallback` does.
    const passed = frame && job.evaluate(node.left, frame);
    return passed?.from && node.right.kind === ts.SyntaxKind.NullKeyword ? passed : undefined;
  }
  const truthy = branchOf(job, node, frame);
  const right = truthy === undefined ? undefined : job.evaluate(node.right, frame);
  return right?.ours || right?.kind === 'truth' ? { kind: 'truth', truthy: truthy! } : undefined;
}

function evaluateChoice(job: Job, node: T.Node, frame: Frame | undefined): Known | undefined {
  const { ts } = job;
  const operand = operandOf(job, node, frame);
  if (!operand) return ts.isBinaryExpression(node) ? evaluateOpen(job, node, frame) : undefined;
  const known = job.evaluate(operand, frame);
  if (!known || carries(known) || known.kind === 'truth' || (frame && !carries(job.evaluate(testOf(job, node), frame))))
    return known;
  if (known.from) return { ...known, ours: true };
  if (!isPrimitive(known)) return undefined;
  if (typeof known.value !== 'boolean') return { ...known, ours: true, chosen: true };
  // `flag && DEBUG` is `DEBUG`, whatever that is today.
  return frame || (ts.isToken(bare(ts, operand)) && !ts.isIdentifier(bare(ts, operand)))
    ? constant(known.value, true)
    : undefined;
}

function evaluateOperator(job: Job, node: T.BinaryExpression | T.PrefixUnaryExpression, frame: Frame | undefined) {
  const operator = operatorOf(job.ts, node)!;
  if (job.ts.isPrefixUnaryExpression(node)) {
    const known = job.evaluate(node.operand, frame);
    if (operator === '-' && isPrimitive(known) && !known.ours) return constant(-(known.value as number));
    if (operator !== '!') return undefined;
    if (known?.kind === 'constant') return constant(!known.value, known.ours);
    const branch = branchOf(job, node.operand, frame);
    return branch === undefined ? undefined : constant(!branch, !frame);
  }
  const compare = COMPARISONS[operator];
  if (!compare && operator !== '+') return undefined;
  const left = job.evaluate(node.left, frame);
  const right = left && job.evaluate(node.right, frame);
  if (left?.kind !== 'constant' || right?.kind !== 'constant') return undefined;
  // An object is compared by its identity, which is only certain not to be `null`.
  if (!(isPrimitive(left) && isPrimitive(right)) && left.value != null && right.value != null) return undefined;
  const ours = left.ours || right.ours;
  if (compare) return constant(compare(left.value as number, right.value as number), ours);
  return !ours && typeof left.value === 'string' ? constant(left.value + String(right.value)) : undefined;
}

function evaluateObject(job: Job, node: T.ObjectLiteralExpression, frame: Frame | undefined): Known | undefined {
  const { ts } = job;
  const fields = new Map<string, Known | undefined>();
  for (const property of node.properties) {
    const isComputed = property.name && ts.isComputedPropertyName(property.name);
    const computed = isComputed ? job.evaluate(property.name.expression, frame) : undefined;
    const name = isPrimitive(computed) ? String(computed.value) : nameOf(property);
    if (name === undefined || ts.isAccessor(property)) return undefined;
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? property.name
        : property;
    fields.set(name, job.evaluate(value, frame));
  }
  const holder = ts.findAncestor(
    node,
    (each) => !ts.isObjectLiteralExpression(each) && !ts.isPropertyAssignment(each),
  )!;
  const frozen = ts.isAsExpression(holder) && holder.type.getText() === 'const';
  return { kind: 'record', fields, complete: true, frozen };
}

function evaluateNode(job: Job, node: T.Node, frame: Frame | undefined): Known | undefined {
  const { ts } = job;
  if (isWrapper(ts, node)) return job.evaluate(node.expression, frame);
  const cut = shortCircuit(job, node, frame);
  if (cut) return cut;
  if (ts.isStringLiteralLike(node)) return constant(node.text);
  if (ts.isNumericLiteral(node)) return constant(Number(node.text));
  if (ts.isIdentifier(node)) return evaluateName(job, node, frame);
  if (isAccess(ts, node)) return evaluateAccess(job, node, frame);
  if (ts.isCallExpression(node)) return evaluateCall(job, node, frame);
  if (ts.isConditionalExpression(node) || isLogical(ts, node)) return evaluateChoice(job, node, frame);
  if (ts.isBinaryExpression(node) || ts.isPrefixUnaryExpression(node)) return evaluateOperator(job, node, frame);
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(job, node, frame);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return { kind: 'function', node, frame };
  if (ts.isNewExpression(node)) return instanceOf(job, node.expression);
  if (ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node)) return evaluateElement(job, node, frame);
  if (ts.isJsxFragment(node)) return frame && job.evaluate(onlyExpression(job, node), frame);
  if (ts.isAwaitExpression(node)) {
    const known = job.evaluate(node.expression, frame);
    return unboxed('promise', known) ?? known;
  }
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.map((item) => job.evaluate(item, frame));
    return items.every(isPrimitive) && !items.some(carries) && !frame
      ? constant(items.map((item) => item.value))
      : undefined;
  }
  if (ts.isTemplateExpression(node)) {
    const parts = node.templateSpans.map(({ expression }) => job.evaluate(expression, frame));
    if (!parts.every(isPrimitive) || parts.some(carries)) return undefined;
    return constant(
      node.head.text + parts.map((part, at) => String(part.value) + node.templateSpans[at]!.literal.text).join(''),
    );
  }
  switch (node.kind) {
    case ts.SyntaxKind.TrueKeyword:
      return constant(true);
    case ts.SyntaxKind.FalseKeyword:
      return constant(false);
    case ts.SyntaxKind.NullKeyword:
      return constant(null);
    case ts.SyntaxKind.ThisKeyword: {
      const owner = job.pieceOf(node).template?.component ?? classAround(job, node);
      return owner && { kind: 'instance', node: owner };
    }
  }
  return evaluateDeclaration(job, node, frame);
}

/** Adds to a project what is certain once the flag `key` always has `value`. */
export function createJob(project: Project, key: string, value: unknown): Job {
  const values = new Map<T.Node, Known | undefined>();
  let depth = 0;
  let steps = 0;
  const job: Job = {
    ...project,
    key,
    value,
    bound: new Map(),
    isPure: (node, frame) => !node || isPure(job, node, frame),
    evaluate(node, frame) {
      if (!node) return undefined;
      const memory = frame?.values ?? values;
      if (memory.has(node)) return memory.get(node);
      if (!depth) steps = 0;
      if (depth > MAX_DEPTH || steps++ > MAX_STEPS) return undefined;
      // A value that depends on itself is not known.
      memory.set(node, undefined);
      depth++;
      try {
        return memory.set(node, evaluateNode(job, node, frame)).get(node);
      } finally {
        depth--;
      }
    },
  };
  return job;
}
