import type T from 'typescript';
import { nameOf } from './names';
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

/** What a class assigns to one of its properties. */
export function assignedTo(ts: Ts, property: T.PropertyDeclaration): T.Node[] {
  const found: T.Node[] = [];
  walk(ts, property.parent, (node) => {
    if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return;
    const { left } = node;
    const isOwn = ts.isPropertyAccessExpression(left) && left.expression.kind === ts.SyntaxKind.ThisKeyword;
    if (isOwn && left.name.text === nameOf(property)) found.push(node.right);
  });
  return found;
}
