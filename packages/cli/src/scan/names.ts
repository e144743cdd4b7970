import type T from 'typescript';
import type { Ts } from './tools';

/** Looks names up in one file, without a type checker: that would take minutes on a large project. */
export interface Names {
  /** The declaration of a variable, a parameter, an import or a member of `this`, for a node of any file. */
  declarationOf(node: T.Node): T.NamedDeclaration | undefined;
  topLevel(name: string): T.NamedDeclaration | undefined;
  /** A top-level name or a class member, as a template sees it. */
  forTemplate(name: string): T.NamedDeclaration | undefined;
}

const member = (name: string) => `this.${name}`;

/** What one scope declares, by name. */
function declarationsIn(ts: Ts, scope: T.Node) {
  const declared = new Map<string, T.NamedDeclaration>();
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

  function visit(node: T.Node) {
    const { name } = node as T.NamedDeclaration;
    if (name && ts.isMemberName(name)) {
      if (isVariable(node)) declared.set(name.text, node);
      if (ts.isPropertyDeclaration(node)) declared.set(member(name.text), node);
    }
    for (const parameter of ts.isConstructorDeclaration(node) ? node.parameters : []) {
      if (ts.isParameterPropertyDeclaration(parameter, node)) declared.set(member(parameter.name.text), parameter);
    }
    if (!opensScope(ts, node)) ts.forEachChild(node, visit);
  }
  ts.forEachChild(scope, visit);
  return declared;
}

const opensScope = (ts: Ts, node: T.Node) =>
  ts.isSourceFile(node) ||
  ts.isBlock(node) ||
  ts.isFunctionLike(node) ||
  ts.isClassLike(node) ||
  ts.isIterationStatement(node, false);

/**
 * A scope is read when a name is first sought in it. `outer` is the script whose names a template's expression can use.
 * `component` is the class whose members a template sees; by default any in the file.
 */
export function createNames(ts: Ts, source: T.SourceFile, outer?: Names, component?: T.Node): Names {
  const scopes = new Map<T.Node, Map<string, T.NamedDeclaration>>();
  const declaredIn = (scope: T.Node) => scopes.get(scope) ?? scopes.set(scope, declarationsIn(ts, scope)).get(scope)!;

  function lookUp(from: T.Node | undefined, name: string): T.NamedDeclaration | undefined {
    return from && ((opensScope(ts, from) && declaredIn(from).get(name)) || lookUp(from.parent, name));
  }

  function ofComponent(name: string) {
    const classes = component ? [component] : source.statements.filter(ts.isClassDeclaration);
    return classes.map((scope) => declaredIn(scope).get(member(name))).find(Boolean);
  }

  return {
    declarationOf(node) {
      if (ts.isIdentifier(node)) {
        return lookUp(node, node.text) ?? (node.getSourceFile() === source ? outer?.forTemplate(node.text) : undefined);
      }
      const ofThis = ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword;
      return ofThis ? lookUp(node, member(node.name.text)) : undefined;
    },
    topLevel: (name) => lookUp(source, name),
    forTemplate: (name) => ofComponent(name) ?? lookUp(source, name) ?? outer?.forTemplate(name),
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
