import type T from 'typescript';
import { append } from './maps';
import { unwrap } from './names';
import type { Ts } from './tools';

/** Calls `visit` with every node under `root`, in order. It uses no recursion, as generated code can nest deeply. */
export function walk(ts: Ts, root: T.Node, visit: (node: T.Node) => void | 'skip') {
  const stack = [root];
  const children: T.Node[] = [];
  const collect = (child: T.Node) => void children.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === 'skip') continue;
    ts.forEachChild(node, collect);
    while (children.length) stack.push(children.pop()!);
  }
}

/** The expressions that a function returns. */
export function returnsOf(ts: Ts, { body }: { body?: T.Node }): T.Node[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const found: T.Node[] = [];
  walk(ts, body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) found.push(node.expression);
    return ts.isExpression(node) || ts.isFunctionLike(node) ? 'skip' : undefined;
  });
  return found;
}

/** The pieces that `[a, b].join('-')` puts together, in order. */
export function joinedPieces(ts: Ts, node: T.Node): T.Node[] | undefined {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  const { name, expression: list } = node.expression;
  const [joint] = node.arguments;
  if (name.text !== 'join' || !joint || !ts.isArrayLiteralExpression(list) || list.elements.some(ts.isSpreadElement))
    return undefined;
  return list.elements.flatMap((piece) => [joint, piece]).slice(1);
}

/** What is assigned within a scope, by the text of its target: `a`, or `this.a`. Where it adds, that is the assignment. */
export function assignmentsIn(ts: Ts, scope: T.Node) {
  const { FirstAssignment, LastAssignment, EqualsToken } = ts.SyntaxKind;
  const found = new Map<string, T.Node[]>();
  walk(ts, scope, (node) => {
    if (!ts.isBinaryExpression(node)) return;
    const { kind } = node.operatorToken;
    if (kind >= FirstAssignment && kind <= LastAssignment)
      append(found, node.left.getText(), kind === EqualsToken ? node.right : node);
  });
  return found;
}

const rootOf = (ts: Ts, wrapped: T.Node): T.Node => {
  const node = unwrap(ts, wrapped);
  const isField = ts.isPropertyAccessExpression(node) && node.expression.kind !== ts.SyntaxKind.ThisKeyword;
  return isField ? rootOf(ts, node.expression) : node;
};

/** The variables that a function compares with a text, themselves or by a field, as in `item.kind === 'flag'`. */
export function sortedIn(ts: Ts, scope: T.Node) {
  const found = new Set<string>();
  const add = (node: T.Node) => void found.add(rootOf(ts, node).getText());
  walk(ts, scope, (node) => {
    if (ts.isSwitchStatement(node)) add(node.expression);
    else if (ts.isPropertyAccessExpression(node) && /^(starts|ends)With$/.test(node.name.text)) add(node.expression);
    else if (ts.isBinaryExpression(node) && /^[=!]==?$/.test(node.operatorToken.getText())) {
      const text = [node.left, node.right].find(ts.isStringLiteralLike);
      if (text?.text) add(text === node.left ? node.right : node.left);
    }
  });
  return (node: T.Node) => found.has(rootOf(ts, node).getText());
}
