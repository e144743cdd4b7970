import type T from 'typescript';
import { vendorOf } from './apis';
import { createEvaluator } from './evaluate';
import type { Modules } from './modules';
import { importOf, unwrap } from './names';
import { walk } from './syntax';
import { Trail } from './value';

/** The fields that code takes from a call's result: `const { a } = call()`, `call().a`, `const all = call(); all.a`. */
function pickedFrom({ ts, declarationOf }: Modules, call: T.Node): T.Node[] {
  const parent = ts.findAncestor(call.parent, (node) => unwrap(ts, node) === node)!;
  if (ts.isPropertyAccessExpression(parent)) return [parent];
  if (!ts.isVariableDeclaration(parent)) return [];
  if (ts.isObjectBindingPattern(parent.name)) return parent.name.elements.filter((each) => !each.dotDotDotToken);
  const picked: T.Node[] = [];
  walk(ts, parent.parent.parent.parent, (node) => {
    const isField =
      ts.isPropertyAccessExpression(node) && !(ts.isCallExpression(node.parent) && node.parent.expression === node);
    if (isField && declarationOf(node.expression) === parent) picked.push(node);
  });
  return picked;
}

/**
 * LaunchDarkly's `useFlags()` gives all flags as one object, so its fields are the reads. They are not sure where a
 * hook of the project's own may add others.
 */
export function fieldsRead(modules: Modules, call: T.CallExpression): { fields: T.Node[]; sure: boolean } | undefined {
  const { ts } = modules;
  const { evaluate } = createEvaluator(modules, new Trail());
  const isOriginal = (node: T.Node) =>
    ts.isCallExpression(node) &&
    evaluate({ node: node.expression }).some((callee) => {
      const imported = importOf(ts, callee.node);
      return imported?.name === 'useFlags' && vendorOf(imported.module) === 'launchdarkly';
    });
  const sure = isOriginal(call);
  const spreadIn = (node: T.Node) =>
    ts.isObjectLiteralExpression(node) ? node.properties.filter(ts.isSpreadAssignment) : [];
  const passesOn = () =>
    evaluate({ node: call })
      .flatMap((value) => [value, ...spreadIn(value.node).flatMap(({ expression }) => evaluate({ node: expression }))])
      .some(({ node }) => isOriginal(node));
  return sure || passesOn() ? { fields: pickedFrom(modules, call), sure } : undefined;
}
