import type T from 'typescript';
import { FLAG_WORD, vendorOf } from './apis';
import { createEvaluator } from './evaluate';
import { identify } from './identify';
import type { Site, Unit } from './model';
import { moduleName } from './modules';
import { importOf, lastName, nameOf, unwrap } from './names';
import type { Reader } from './reader';
import { camelCase } from './spelling';
import { walk } from './syntax';
import { Trail, type Value } from './value';

const ELEMENT_FACTORY = /^(h|createElement|jsxs?)$/;

/** Reports the reads in a piece of code. Gives the `template` properties in it, which may hold more. */
export function scanScript(reader: Reader, { source, file, toFile }: Unit): T.PropertyAssignment[] {
  const { modules, wrappers } = reader;
  const { ts } = modules;
  const templates: T.PropertyAssignment[] = [];
  const siteOf = (node: T.Node): Site => ({ file, node, start: toFile(node.getStart()), end: toFile(node.end) });

  /** Notes the other names that this file gives to reads and wrappers, and to what makes them. */
  function noteAlias(node: T.Node) {
    const alias = ((node as T.NamedDeclaration).name as T.Identifier | undefined)?.text;
    let original: string | undefined;
    if (ts.isExportAssignment(node)) {
      const { expression } = node;
      const wrapped = ts.isCallExpression(expression) ? expression.arguments : [expression];
      for (const name of wrapped.map((each) => lastName(ts, each)).filter(wrappers.knows)) {
        for (const word of [moduleName(file.path), camelCase(moduleName(file.path))]) wrappers.alias(name, word);
      }
    } else if (ts.isImportClause(node) || (ts.isImportOrExportSpecifier(node) && nameOf(node) === 'default')) {
      const path = modules.pathOf(node, importOf(ts, node)?.module ?? '.');
      original = path && moduleName(path);
    } else if (ts.isImportOrExportSpecifier(node) || ts.isBindingElement(node)) original = nameOf(node);
    else if (
      (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node)) &&
      node.initializer
    ) {
      const value = unwrap(ts, node.initializer);
      const name = lastName(ts, value);
      if (!ts.isCallExpression(value)) original = name;
      else if (name === 'bind')
        original = lastName(ts, (value.expression as T.PropertyAccessExpression).expression ?? value);
      else if (/^(memo|forwardRef|observer|useCallback)$/.test(name))
        original = value.arguments[0] && lastName(ts, value.arguments[0]);
      else if (wrappers.makesReaders(name)) original = name;
    }
    if (!alias || !original || alias === original || !wrappers.knows(original)) return;
    const isShared =
      ts.isExportSpecifier(node) || ts.getCombinedModifierFlags(node as T.Declaration) & ts.ModifierFlags.Export;
    // A common name, such as `variant`, must not spread through every variable that holds its value.
    if (isShared || FLAG_WORD.test(alias)) wrappers.alias(original, alias);
    else local.add(alias);
  }
  const local = new Set<string>();

  function visitCall(node: T.Node, wrappedCallee: T.Node, given: () => Value[]) {
    const callee = unwrap(ts, wrappedCallee);
    const name =
      ts.isCallExpression(callee) && !wrappers.makesReaders(lastName(ts, callee)) ? '' : lastName(ts, callee);
    if (!wrappers.knows(name) && !local.has(name)) return;
    const call = { site: siteOf(node), given: given() };
    const count = call.given.length;
    const [first] = call.given;
    if (name === 'subscribe' && (!first || ts.isFunctionLike(first.node) || ts.isObjectLiteralExpression(first.node)))
      return;
    if (ts.isCallExpression(node) && !count) visitAllFlags(node, callee);

    const targets = createEvaluator(modules, new Trail(true)).evaluate({ node: callee });
    if (targets.filter((target) => !target.unknown && reader.wrapped(call, target.node, name)).length) return;
    const origins = targets
      .filter((target) => target.unknown && !ts.isCallExpression(target.node))
      .map((target) => target.node);
    const candidates = [...new Set([...origins, callee])].flatMap((origin) => identify(modules, origin, count) ?? []);
    const identified = candidates.find(({ sure }) => sure) ?? candidates[0];
    if (identified) reader.direct(call, identified.signature, identified.sure);
    // What comes from a context or a store cannot be traced, but its name tells much.
    if (!identified?.sure && FLAG_WORD.test(name) && targets.every((target) => target.unknown)) {
      for (const owner of wrappers.named(name).slice(0, 1)) reader.wrapped(call, owner, name, false);
    }
  }

  /** `const { newNav } = useFlags()` and `useFlags().newNav`, of LaunchDarkly's React SDK. */
  function visitAllFlags(call: T.CallExpression, callee: T.Node) {
    const imported = importOf(ts, modules.declarationOf(callee));
    if (imported?.name !== 'useFlags' || vendorOf(imported.module) !== 'launchdarkly') return;
    const picked: T.Node[] = [];
    const { parent } = call;
    if (ts.isPropertyAccessExpression(parent)) picked.push(parent);
    else if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) {
      picked.push(...parent.name.elements.filter((each) => !each.dotDotDotToken));
    } else if (ts.isVariableDeclaration(parent)) {
      walk(ts, parent.parent.parent.parent, (node) => {
        const isField = ts.isPropertyAccessExpression(node) && !ts.isCallExpression(node.parent);
        if (isField && modules.declarationOf(node.expression) === parent) picked.push(node);
      });
    }
    for (const node of picked) {
      const [key, site] = [nameOf(node), siteOf(node)];
      const api = { name: 'useFlags', vendor: 'launchdarkly' };
      if (key)
        reader.add({
          ...file.locate(site.start),
          key,
          camelCase: true,
          only: true,
          sure: true,
          site,
          api,
          through: [],
        });
    }
  }

  function attributesOf({ attributes: node }: T.JsxOpeningLikeElement): Value {
    const get = (name: string) =>
      node.properties
        .filter(ts.isJsxAttribute)
        .filter((each) => nameOf(each) === name)
        .at(-1)?.initializer;
    return {
      node,
      attributes: { get, spreads: node.properties.filter(ts.isJsxSpreadAttribute).map((each) => each.expression) },
    };
  }

  const calls: (() => void)[] = [];
  walk(ts, source, (node) => {
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const all: readonly T.Node[] = node.arguments ?? [];
      const isElement = all.length > 1 && ELEMENT_FACTORY.test(lastName(ts, node.expression));
      const given = () => all.slice(isElement ? 1 : 0).map((each) => ({ node: each }));
      calls.push(() => visitCall(node, isElement ? all[0]! : node.expression, given));
    } else if (ts.isJsxOpeningLikeElement(node)) {
      if (!/^[a-z][\w-]*$/.test(node.tagName.getText()))
        calls.push(() => visitCall(node, node.tagName, () => [attributesOf(node)]));
    } else {
      noteAlias(node);
      if (!ts.isPropertyAssignment(node)) return;
      if (nameOf(node) === 'template') templates.push(node);
      if (reader.hasField(nameOf(node))) reader.field(node, siteOf(node));
    }
  });
  // An alias may be declared below its use.
  for (const visit of calls) visit();
  return templates;
}
