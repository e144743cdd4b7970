import type T from 'typescript';
import { FLAG_WORD, isCommonName } from './apis';
import type { Unit } from './model';
import { moduleName } from './modules';
import { importOf, lastName, nameOf, unwrap } from './names';
import type { Reader } from './reader';
import { camelCase } from './spelling';

const KEEPS_FUNCTION = /^(memo|forwardRef|observer|useCallback)$/;

/** Tracks the other names that a file gives to reads and wrappers, so that their calls get a look too. */
export function createAliases({ modules, wrappers }: Reader, { file }: Unit) {
  const { ts } = modules;
  const local = new Set<string>();
  const knows = (name: string) => wrappers.knows(name) || local.has(name);

  function sourceOf(initializer: T.Node): string | undefined {
    const value = unwrap(ts, initializer);
    const name = lastName(ts, value);
    if (!ts.isCallExpression(value)) return isCommonName(name) ? undefined : name;
    const {
      expression: callee,
      arguments: [first],
    } = value;
    if (name === 'bind' && ts.isPropertyAccessExpression(callee)) return lastName(ts, callee.expression);
    if (KEEPS_FUNCTION.test(name)) return first && lastName(ts, first);
    return wrappers.makesReaders(name) ? name : undefined;
  }

  function originalOf(node: T.Node): string | undefined {
    if (ts.isImportClause(node) || (ts.isImportOrExportSpecifier(node) && nameOf(node) === 'default')) {
      const path = modules.pathOf(node, importOf(ts, node)?.module ?? '.');
      return path && moduleName(path);
    }
    if (ts.isImportOrExportSpecifier(node) || ts.isBindingElement(node) || ts.isShorthandPropertyAssignment(node))
      return nameOf(node);
    const holdsValue =
      ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node);
    return holdsValue && node.initializer ? sourceOf(node.initializer) : undefined;
  }

  function note(node: T.Node) {
    if (ts.isExportAssignment(node)) {
      const { expression } = node;
      const wrapped = ts.isCallExpression(expression) ? expression.arguments : [expression];
      const module = moduleName(file.path);
      for (const name of wrapped.map((each) => lastName(ts, each)).filter(knows)) {
        for (const word of [module, camelCase(module)]) wrappers.alias(name, word);
      }
    }
    const original = originalOf(node);
    const alias = original && knows(original) && ((node as T.NamedDeclaration).name as T.Identifier | undefined)?.text;
    if (!alias || (alias === original && wrappers.knows(alias))) return;
    const isExported =
      ts.isExportSpecifier(node) || ts.getCombinedModifierFlags(node as T.Declaration) & ts.ModifierFlags.Export;
    const isMember = ts.isObjectLiteralElementLike(node) || ts.isClassElement(node);
    if (isExported || (isMember && FLAG_WORD.test(alias))) wrappers.alias(original, alias);
    else local.add(alias);
  }

  return { note, knows };
}
