import type T from 'typescript';
import type { Job } from '../model/job';
import { bare, isAccess, isAssignment, operatorOf, wrapped } from '../model/syntax';
import { editsOf, verbatimIn } from './folder';

/** How tightly an expression binds, as far as it matters for parentheses. */
export const RANK = { comma: 0, loose: 1, '??': 2, '||': 3, '&&': 4, binary: 5, unary: 6, tight: 7 };

function rankOf({ ts }: Job, node: T.Node): number {
  if (ts.isBinaryExpression(node)) {
    const operator = operatorOf(ts, node);
    if (operator === '??' || operator === '||' || operator === '&&') return RANK[operator];
    return operator === ',' ? RANK.comma : isAssignment(ts, node) ? RANK.loose : RANK.binary;
  }
  if (ts.isConditionalExpression(node) || ts.isArrowFunction(node) || ts.isYieldExpression(node)) return RANK.loose;
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return RANK.loose;
  const isOpen = ts.isOptionalChain(node) || ts.isNewExpression(node) || ts.isNumericLiteral(node);
  return ts.isLeftHandSideExpression(node) && !isOpen ? RANK.tight : RANK.unary;
}

/** Whether an expression of this rank can take a node's place without parentheses. */
function fitsPlace({ ts }: Job, node: T.Node, rank: number) {
  const { parent } = node;
  const operator = operatorOf(ts, parent);
  if (ts.isParenthesizedExpression(parent)) return true;
  if (ts.isBinaryExpression(parent)) {
    if (operator === '||' || operator === '&&') return rank >= RANK[operator];
    if (operator === ',' || isAssignment(ts, parent)) return rank >= RANK.loose;
    return rank >= (operator === '??' ? RANK.binary : operator === '**' ? RANK.tight : RANK.unary);
  }
  if (ts.isConditionalExpression(parent)) return rank >= (parent.condition === node ? RANK['??'] : RANK.loose);
  if (
    operator === '!' ||
    ts.isAwaitExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    ts.isSatisfiesExpression(parent)
  ) {
    return rank >= RANK.unary;
  }
  const isHead =
    (parent as T.CallExpression).expression === node || (parent as T.TaggedTemplateExpression).tag === node;
  const binds =
    operator ||
    ts.isExpressionWithTypeArguments(parent) ||
    (isHead && ts.isExpression(parent) && !ts.isSpreadElement(parent) && !ts.isJsxExpression(parent));
  return rank >= (binds ? RANK.tight : RANK.loose);
}

/** Whether the code would be read as a block or a declaration at a node's place. */
function isMisread(job: Job, node: T.Node, code: string) {
  const { ts } = job;
  if (!/^(\{|(async\s+)?function\b|class\b)/.test(code)) return false;
  const opener = ts.findAncestor(
    node,
    ({ parent }) => !ts.isExpression(parent) || ts.isArrowFunction(parent) || ts.isParenthesizedExpression(parent),
  )!;
  const { parent } = opener;
  return ts.isExpressionStatement(parent) || (ts.isArrowFunction(parent) && code.startsWith('{'));
}

/** A space where new code would run into a keyword, as in `return!on`. */
function gaps(job: Job, node: T.Node) {
  const { start, end } = job.spanOf(node);
  const { text } = editsOf(job, node);
  return [text[start - 1], text[end]].map((character) => (/[\w$]/.test(character ?? '') ? ' ' : '')) as [
    string,
    string,
  ];
}

/** Puts new code in a node's place. */
export function placeCode(job: Job, node: T.Node, code: string, rank = /^[-\d]/.test(code) ? RANK.unary : RANK.tight) {
  const [before, after] = gaps(job, node);
  const isBare = fitsPlace(job, node, rank) && !isMisread(job, node, code);
  editsOf(job, node).replace(job.spanOf(node), isBare ? before + code + after : `(${code})`);
}

/** Leaves a part of an expression in the place of the whole, with the comments that introduce it. */
export function placeNode(job: Job, node: T.Node, kept: T.Node) {
  const { ts } = job;
  const { base, source } = job.pieceOf(kept);
  const inner = job.spanOf(kept);
  const trivia = source.text.slice(kept.pos, kept.getStart());
  const comment = trivia.trim() && inner.start > job.spanOf(node).start ? trivia.trimStart() : '';
  inner.start = base + kept.getStart() - comment.length;

  const whole = wrapped(ts, node);
  const { parent } = whole;
  const isCalled =
    (ts.isCallExpression(parent) && parent.expression === whole) || ts.isTaggedTemplateExpression(parent);
  // `(on ? a.b : c)()` calls `b` without a `this`.
  const isDetached = isCalled && isAccess(ts, bare(ts, kept));
  const breaksReturn =
    comment.includes('\n') && ts.isStatement(ts.findAncestor(node, (each) => !ts.isExpression(each))!);
  const isBare = fitsPlace(job, node, rankOf(job, kept)) && !isMisread(job, node, kept.getText()) && !breaksReturn;
  const [open, close] = isDetached ? ['(0, ', ')'] : isBare ? gaps(job, node) : ['(', ')'];
  editsOf(job, node).keep(job.spanOf(node), inner, verbatimIn(job, kept), open, close);
}
