import type T from 'typescript';
import type { Ts } from './tools';

/** Looks names up in one file, without a type checker: that would take minutes on a large project. */
export interface Names {
  /** The declaration of a variable, a parameter, an import or a member of `this`. */
  declarationOf(node: T.Node): T.NamedDeclaration | undefined;
  topLevel(name: string): T.NamedDeclaration | undefined;
  /** A top-level name or a class member, as a template sees it. */
  forTemplate(name: string): T.NamedDeclaration | undefined;
}

/** `outer` is the script whose names a template's expression can use. */
export function collectNames(ts: Ts, source: T.SourceFile, outer?: Names): Names {
  const scopes = new Map<T.Node, Map<string, T.NamedDeclaration>>();
  const classes: T.Node[] = [];
  const declare = (scope: T.Node, name: string, node: T.NamedDeclaration) =>
    scopes.set(scope, (scopes.get(scope) ?? new Map<string, T.NamedDeclaration>()).set(name, node));
  const member = (name: string) => `this.${name}`;

  const opensScope = (node: T.Node) =>
    ts.isBlock(node) || ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isIterationStatement(node, false);
  const isVariable = (node: T.Node) =>
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isImportSpecifier(node) ||
    ts.isImportClause(node) ||
    ts.isNamespaceImport(node);

  function visit(node: T.Node, scope: T.Node) {
    const { name } = node as T.NamedDeclaration;
    if (name && ts.isMemberName(name)) {
      if (isVariable(node)) declare(scope, name.text, node);
      if (ts.isPropertyDeclaration(node)) declare(scope, member(name.text), node);
      if (ts.isParameterPropertyDeclaration(node, node.parent)) declare(node.parent.parent, member(name.text), node);
    }
    if (ts.isClassLike(node)) classes.push(node);
    ts.forEachChild(node, (child) => visit(child, opensScope(node) ? node : scope));
  }
  visit(source, source);

  function lookUp(from: T.Node | undefined, name: string): T.NamedDeclaration | undefined {
    return from && (scopes.get(from)?.get(name) ?? lookUp(from.parent, name));
  }

  return {
    declarationOf(node) {
      if (ts.isIdentifier(node)) return lookUp(node, node.text) ?? outer?.forTemplate(node.text);
      const ofThis = ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword;
      return ofThis ? lookUp(node, member(node.name.text)) : undefined;
    },
    topLevel: (name) => lookUp(source, name),
    forTemplate: (name) =>
      classes.map((scope) => scopes.get(scope)?.get(member(name))).find(Boolean) ??
      lookUp(source, name) ??
      outer?.forTemplate(name),
  };
}

/** The expression inside parentheses, `await`, `!`, `as` and `satisfies`. */
export function unwrap(ts: Ts, node: T.Node): T.Node {
  const wraps =
    ts.isParenthesizedExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isJsxExpression(node);
  return wraps && node.expression ? unwrap(ts, node.expression) : node;
}

/** What an import declares: the module, and the name that it has there. */
export function importOf(ts: Ts, declaration: T.NamedDeclaration | undefined) {
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (!declaration || !statement) return undefined;
  const name = (ts.isImportSpecifier(declaration) && declaration.propertyName) || declaration.name;
  return { module: (statement.moduleSpecifier as T.StringLiteral).text, name: (name as T.Identifier).text };
}
