import type T from 'typescript';
import { unwrap, type Names } from './names';
import type { Read } from './read';
import type { Ts } from './tools';

type Key = Pick<Read, 'key' | 'computed'>;

/** Constants may refer to each other in a circle. */
const MAX_HOPS = 8;

/** The keys that an expression can stand for: text, constants of the same file, getters and the branches of `? :`. */
export function keysOf(ts: Ts, names: Names, expression: T.Node): Key[] {
  function constant(node: T.Node, hops: number): T.Node | undefined {
    if (hops > MAX_HOPS) return undefined;
    const declaration = names.declarationOf(node);
    if (declaration && ts.isEnumDeclaration(declaration)) return declaration;
    if (declaration && (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration))) {
      const fixed =
        ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const ||
        ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly;
      return fixed && declaration.initializer ? unwrap(ts, declaration.initializer) : undefined;
    }
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const holder = constant(node.expression, hops + 1);
    const members: readonly T.Node[] =
      (holder &&
        (ts.isEnumDeclaration(holder) ? holder.members : ts.isObjectLiteralExpression(holder) && holder.properties)) ||
      [];
    const found = members.find((member) => (member as T.NamedDeclaration).name?.getText() === node.name.text);
    const initializer = (found as T.PropertyAssignment | undefined)?.initializer;
    return initializer && unwrap(ts, initializer);
  }

  /** The fixed parts of a template or a sum; an unknown part lies between each two. */
  function fixedParts(node: T.Node): string[] {
    if (ts.isStringLiteralLike(node)) return [node.text];
    if (ts.isTemplateExpression(node)) return [node.head.text, ...node.templateSpans.map((span) => span.literal.text)];
    if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.PlusToken) return ['', ''];
    const left = fixedParts(node.left);
    const [joint, ...right] = fixedParts(node.right);
    return [...left.slice(0, -1), `${left.at(-1)}${joint}`, ...right];
  }

  function resolve(wrapped: T.Node, hops: number): Key[] {
    const node = unwrap(ts, wrapped);
    if (ts.isConditionalExpression(node)) return [...resolve(node.whenTrue, hops), ...resolve(node.whenFalse, hops)];
    if (ts.isArrowFunction(node) && !node.parameters.length) return resolve(node.body, hops);
    const value = constant(node, hops);
    if (value) return resolve(value, hops + 1);
    const parts = fixedParts(node);
    return [parts.length === 1 ? { key: parts.join('') } : { key: unwrap(ts, expression).getText(), computed: parts }];
  }

  return resolve(expression, 0);
}
