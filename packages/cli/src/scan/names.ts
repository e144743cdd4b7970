import type T from 'typescript';
import { append, memoize } from './maps';
import type { Unit } from './model';
import type { Ts } from './tools';

const member = (name: string) => `this.${name}`;

const opensScope = (ts: Ts, node: T.Node) =>
  ts.isSourceFile(node) ||
  ts.isBlock(node) ||
  ts.isModuleBlock(node) ||
  ts.isCaseBlock(node) ||
  ts.isClassStaticBlockDeclaration(node) ||
  ts.isCatchClause(node) ||
  ts.isFunctionLike(node) ||
  ts.isClassLike(node) ||
  ts.isIterationStatement(node, false);

/** What one scope declares, by name. Of a function's overloads, the last has the body. */
function declarationsIn(ts: Ts, scope: T.Node) {
  const declared = new Map<string, T.NamedDeclaration>();
  const isVariable = (node: T.Node) =>
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isImportSpecifier(node) ||
    ts.isImportClause(node) ||
    ts.isImportEqualsDeclaration(node) ||
    ts.isNamespaceImport(node);

  function visit(node: T.Node) {
    const { name } = node as T.NamedDeclaration;
    if (name && ts.isMemberName(name)) {
      if (isVariable(node)) declared.set(name.text, node);
      else if (ts.isClassLike(node.parent) && ts.isClassElement(node) && !ts.isSetAccessor(node)) {
        declared.set(member(name.text), node);
      }
    }
    for (const parameter of ts.isConstructorDeclaration(node) ? node.parameters : []) {
      if (ts.isParameterPropertyDeclaration(parameter, node)) declared.set(member(parameter.name.text), parameter);
    }
    if (!opensScope(ts, node)) ts.forEachChild(node, visit);
  }

  /** A `var` belongs to its function, in whichever block it stands. */
  function hoist(node: T.Node) {
    if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) visit(node);
    else if (!ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node)) ts.forEachChild(node, hoist);
  }

  if ((ts.isFunctionExpression(scope) || ts.isClassExpression(scope)) && scope.name)
    declared.set(scope.name.text, scope);
  if (ts.isSourceFile(scope) || (ts.isBlock(scope) && ts.isFunctionLike(scope.parent))) ts.forEachChild(scope, hoist);
  ts.forEachChild(scope, visit);
  return declared;
}

/** Looks names up without a type checker: that would take minutes on a large project. */
export function createNames(ts: Ts, unitOf: (node: T.Node) => Unit) {
  const declaredIn = memoize((scope: T.Node) => declarationsIn(ts, scope));
  const ofClass = (scope: T.Node, name: string) => declaredIn(scope).get(member(name));

  function lookUp(from: T.Node, name: string): T.NamedDeclaration | undefined {
    for (let scope: T.Node | undefined = from; scope; scope = scope.parent) {
      const found = opensScope(ts, scope) && declaredIn(scope).get(name);
      if (found) return found;
    }
    return undefined;
  }

  /** A class member or a top-level name of the scripts around a unit. */
  function fromOutside({ outer, component }: Unit, name: string): T.NamedDeclaration | undefined {
    if (!outer) return undefined;
    const classes = component ? [component] : outer.source.statements.filter(ts.isClassDeclaration);
    const found = classes.map((scope) => ofClass(scope, name)).find(Boolean);
    return found ?? lookUp(outer.source, name) ?? fromOutside(outer, name);
  }

  return {
    /** The declaration of a variable, a parameter, an import or a member of `this`, in the node's own file. */
    declarationOf(node: T.Node): T.NamedDeclaration | undefined {
      if (ts.isIdentifier(node)) return lookUp(node, node.text) ?? fromOutside(unitOf(node), node.text);
      if (!ts.isPropertyAccessExpression(node) || node.expression.kind !== ts.SyntaxKind.ThisKeyword) return undefined;
      const unit = unitOf(node);
      return unit.kind === 'expression' ? fromOutside(unit, node.name.text) : lookUp(node, member(node.name.text));
    },
    /** What a file or a namespace's body declares. */
    inScope: (scope: T.Node, name: string) => declaredIn(scope).get(name),
    ofClass,
    /** The properties of an object or an enum by name; spreads and computed names are under `undefined`. */
    byName: memoize((properties: readonly T.Node[]) => {
      const named = new Map<string | undefined, T.Node[]>();
      for (const property of properties) append(named, nameOf(property), property);
      return named;
    }),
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
    ts.isExpressionWithTypeArguments(node) ||
    ts.isJsxExpression(node);
  return wraps && node.expression ? unwrap(ts, node.expression) : node;
}

/** The text of a declaration's or a property's name, unless it is computed or a pattern. */
export function nameOf(node: T.Node | undefined): string | undefined {
  const { name, propertyName } = (node ?? {}) as { name?: { text?: string }; propertyName?: { text?: string } };
  return (propertyName ?? name)?.text;
}

/** The last name in `a.b.c` or `a.c()`. */
export function lastName(ts: Ts, wrapped: T.Node): string {
  const node = unwrap(ts, wrapped);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return lastName(ts, node.expression);
  return ts.isPropertyAccessExpression(node) ? node.name.text : ts.isIdentifier(node) ? node.text : '';
}

/** The module in `require('a')` or `import('a')`. */
export function loadedModule(ts: Ts, wrapped: T.Node | undefined): string | undefined {
  const node = wrapped && unwrap(ts, wrapped);
  if (!node || !ts.isCallExpression(node)) return undefined;
  const {
    expression,
    arguments: [module],
  } = node;
  const loads =
    expression.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(expression) && expression.text === 'require');
  return loads && module && ts.isStringLiteralLike(module) ? module.text : undefined;
}

/** What an import, a `require` or a re-export declares: the module, and the name that it has there. */
export function importOf(ts: Ts, declaration: T.Node | undefined): { module: string; name: string } | undefined {
  const name = nameOf(declaration);
  if (!declaration || !name) return undefined;
  const variable = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  const statement = ts.findAncestor(
    declaration,
    (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node),
  );
  const module = ts.isVariableDeclaration(variable)
    ? loadedModule(ts, variable.initializer)
    : (statement?.moduleSpecifier as T.StringLiteral | undefined)?.text;
  return module === undefined ? undefined : { module, name };
}
