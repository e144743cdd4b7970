import type T from 'typescript';
import { lastName, nameOf, unwrap } from './names';
import { walk } from './syntax';
import type { Ts } from './tools';

/** The arguments of a node's decorator of one of these names, if it has one. */
function decorator(ts: Ts, node: T.Node, name: RegExp) {
  const calls = ((ts.canHaveDecorators(node) && ts.getDecorators(node)) || []).map((each) => each.expression);
  return calls.filter(ts.isCallExpression).find((call) => name.test(lastName(ts, call)))?.arguments;
}

/** A text, or the text under `name` in an object. */
function setting(ts: Ts, node: T.Node | undefined, name: string): string | undefined {
  if (!node || !ts.isObjectLiteralExpression(node)) return node && ts.isStringLiteralLike(node) ? node.text : undefined;
  const property = node.properties.find((each) => nameOf(each) === name);
  return property && ts.isPropertyAssignment(property) ? setting(ts, property.initializer, name) : undefined;
}

/** The name by which templates set a member of an Angular class, if it is an input. */
export function inputName(ts: Ts, member: T.Node): string | undefined {
  const decorated = decorator(ts, member, /^Input$/);
  if (decorated) return setting(ts, decorated[0], 'alias') ?? nameOf(member);
  const call = ts.isPropertyDeclaration(member) && member.initializer && unwrap(ts, member.initializer);
  if (!call || !ts.isCallExpression(call) || !/^(input|model)(\.required)?$/.test(call.expression.getText()))
    return undefined;
  return setting(ts, call.arguments.find(ts.isObjectLiteralExpression), 'alias') ?? nameOf(member);
}

/** The tags and attributes that select an Angular component or directive. */
export function selectorsOf(ts: Ts, node: T.Node): string[] {
  const selectors = setting(ts, decorator(ts, node, /^(Component|Directive)$/)?.[0], 'selector')?.split(',') ?? [];
  return selectors.flatMap((each) => /\[([\w-]+)/.exec(each.replace(/:not\(.*/, ''))?.[1] ?? /[\w-]+/.exec(each) ?? []);
}

/** The name of the Angular pipe whose `transform` this is. */
export const pipeName = (ts: Ts, method: T.Node) =>
  nameOf(method) === 'transform' ? setting(ts, decorator(ts, method.parent, /^Pipe$/)?.[0], 'name') : undefined;

/** The values that a React context is given in the file that makes it. `made` is the call of `createContext`. */
export function provided(ts: Ts, made: T.Node): T.Node[] {
  const name = lastName(ts, made) === 'createContext' && nameOf(ts.findAncestor(made, ts.isVariableDeclaration));
  const values: T.Node[] = [];
  if (!name) return values;
  walk(ts, made.getSourceFile(), (node) => {
    if (!ts.isJsxAttribute(node) || nameOf(node) !== 'value' || !node.initializer) return;
    if ([name, `${name}.Provider`].includes(node.parent.parent.tagName.getText())) values.push(node.initializer);
  });
  return values;
}

/** Whether a Vue script declares this property, in `defineProps` or under `props`. */
export function declaresProp(ts: Ts, script: T.SourceFile, name: string): boolean {
  function declares(node: T.Node): boolean | undefined {
    const isList = ts.isPropertyAssignment(node)
      ? nameOf(node) === 'props'
      : ts.isCallExpression(node) && lastName(ts, node) === 'defineProps';
    if (isList)
      return (
        node
          .getText()
          .split(/[^\w$]+/)
          .includes(name) || undefined
      );
    return (ts.isPropertySignature(node) && nameOf(node) === name) || ts.forEachChild(node, declares);
  }
  return Boolean(declares(script));
}
