import type T from 'typescript';
import type { Ts } from '../../scan/tools';

/** Parentheses, and the wrappers that only the type checker sees. */
export const isWrapper = (ts: Ts, node: T.Node): node is T.Expression & { expression: T.Expression } =>
  ts.isParenthesizedExpression(node) ||
  ts.isNonNullExpression(node) ||
  ts.isAssertionExpression(node) ||
  ts.isSatisfiesExpression(node);

export const bare = (ts: Ts, node: T.Node): T.Node => (isWrapper(ts, node) ? bare(ts, node.expression) : node);

/** The node with the wrappers around it. */
export const wrapped = (ts: Ts, node: T.Node): T.Node => (isWrapper(ts, node.parent) ? wrapped(ts, node.parent) : node);

export const isAccess = (ts: Ts, node: T.Node): node is T.PropertyAccessExpression | T.ElementAccessExpression =>
  ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

export const isJsx = (ts: Ts, node: T.Node): node is T.JsxElement | T.JsxSelfClosingElement | T.JsxFragment =>
  ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);

/** A JSX element's children, without the line breaks between them. */
export const childrenOf = (ts: Ts, node: T.Node) =>
  (ts.isJsxElement(node) || ts.isJsxFragment(node) ? [...node.children] : []).filter(
    (child) => !ts.isJsxText(child) || !child.containsOnlyTriviaWhiteSpaces,
  );

export const operatorOf = (ts: Ts, node: T.Node) =>
  ts.isBinaryExpression(node)
    ? ts.tokenToString(node.operatorToken.kind)
    : ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)
      ? ts.tokenToString(node.operator)
      : undefined;

export const isLogical = (ts: Ts, node: T.Node): node is T.BinaryExpression & { logical?: true } =>
  ['&&', '||', '??'].includes(operatorOf(ts, node) ?? '');

export const isAssignment = (ts: Ts, node: T.BinaryExpression) =>
  node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment && node.operatorToken.kind <= ts.SyntaxKind.LastAssignment;

export const hasModifier = (ts: Ts, node: T.Node, flag: keyof typeof T.ModifierFlags) =>
  Boolean(ts.getCombinedModifierFlags(node as T.Declaration) & ts.ModifierFlags[flag]);

export const decoratorsOf = (ts: Ts, node: T.Node) => (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];

/** The name of a declaration or a property, unless it is computed. */
export const nameOf = (node: T.Node) => ((node as T.NamedDeclaration).name as T.Identifier | undefined)?.text;

/** Whether a declaration is made with `var`, and so belongs to its whole function. */
export function isVar(ts: Ts, node: T.Node) {
  const root = ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node;
  const listed = ts.isVariableDeclaration(root) && ts.isVariableDeclarationList(root.parent);
  return listed && !(root.parent.flags & ts.NodeFlags.BlockScoped);
}

/** The declarations of the names that a statement gives its block. */
export const declarationsIn = (ts: Ts, statement: T.Statement): T.NamedDeclaration[] =>
  (ts.isVariableStatement(statement)
    ? findAll(
        statement,
        (node) => ts.isVariableDeclaration(node) || ts.isBindingElement(node),
        (node) => !ts.isExpression(node),
      )
    : [statement as T.DeclarationStatement]
  ).filter(nameOf);

/** Whether something is stored in this variable or member, or it is deleted. */
export function isWritten(ts: Ts, target: T.Node): boolean {
  const node = wrapped(ts, target);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignment(ts, parent);
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isWritten(ts, parent);
  if (ts.isObjectLiteralExpression(parent.parent ?? parent)) return isWritten(ts, parent.parent);
  return ts.isDeleteExpression(parent) || ['++', '--'].includes(operatorOf(ts, parent) ?? '');
}

/** Whether an identifier stands for a variable, and is not the name of a declaration, a member or a label. */
export function isReference(ts: Ts, node: T.Node) {
  const parent = node.parent as T.Node & Partial<Record<'name' | 'propertyName' | 'label' | 'right', T.Node>>;
  if (ts.isShorthandPropertyAssignment(node.parent)) return true;
  if (ts.isExportSpecifier(node.parent)) {
    return !node.parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  }
  if (ts.isQualifiedName(node.parent)) return parent.right !== node;
  return parent.name !== node && parent.propertyName !== node && parent.label !== node;
}

/** Every node within `root` that passes `test`. The search does not enter a node that `enters` refuses. */
export function findAll<N extends T.Node>(
  root: T.Node,
  test: (node: T.Node) => node is N,
  enters: (node: T.Node) => boolean = () => true,
) {
  const found: N[] = [];
  function visit(node: T.Node) {
    if (test(node)) found.push(node);
    if (node === root || enters(node)) node.forEachChild(visit);
  }
  visit(root);
  return found;
}

/** The property of an object literal that has this name. */
export const propertyOf = (ts: Ts, node: T.Node | undefined, name: string) =>
  node && ts.isObjectLiteralExpression(node)
    ? node.properties.filter(ts.isPropertyAssignment).find((property) => nameOf(property) === name)
    : undefined;

/** The argument of a class's `@Component`. */
export const componentOptions = (ts: Ts, node: T.Node) =>
  decoratorsOf(ts, node)
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .find((call) => /\bComponent$/.test(call.expression.getText()))?.arguments[0];

/** Whether the parser met anything that it could not read. */
export const isBroken = (source: T.SourceFile) =>
  (source as T.SourceFile & { parseDiagnostics: unknown[] }).parseDiagnostics.length > 0;
