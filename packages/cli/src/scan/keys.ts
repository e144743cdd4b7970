import type T from 'typescript';
import { unwrap, type Names } from './names';
import type { Parser } from './parser';
import type { Read } from './read';

type Key = Pick<Read, 'key' | 'computed'>;

/** Constants may refer to each other in a circle. */
const MAX_HOPS = 16;

/** The keys that an expression can stand for: text, constants, getters and the branches of `? :`. */
export function keysOf({ ts, definitionOf }: Parser, names: Names, expression: T.Node): Key[] {
  const isFixed = (declaration: T.Declaration) =>
    ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const ||
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly;

  function memberOf(holder: T.Node, name: string): T.Node | undefined {
    const members: readonly T.NamedDeclaration[] = ts.isObjectLiteralExpression(holder)
      ? holder.properties
      : ts.isEnumDeclaration(holder) || ts.isClassDeclaration(holder)
        ? holder.members
        : [];
    return members.find((member) => (member.name as T.Identifier | undefined)?.text === name);
  }

  /** The next link from a name to the value that it always has. */
  function next(node: T.Node, hops: number): T.Node | undefined {
    if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) {
      return isFixed(node) ? node.initializer : undefined;
    }
    if (ts.isPropertyAssignment(node) || ts.isEnumMember(node)) return node.initializer;
    if (ts.isShorthandPropertyAssignment(node)) return node.name;
    if (ts.isCallExpression(node) && node.expression.getText() === 'Object.freeze') return node.arguments[0];
    const defined = definitionOf(node, names);
    if (defined || !ts.isPropertyAccessExpression(node)) return defined;
    return memberOf(valueOf(node.expression, hops + 1), node.name.text);
  }

  function valueOf(wrapped: T.Node, hops: number): T.Node {
    const node = unwrap(ts, wrapped);
    const link = hops < MAX_HOPS && next(node, hops);
    return link ? valueOf(link, hops + 1) : node;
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
    const node = valueOf(wrapped, hops);
    if (hops < MAX_HOPS && ts.isConditionalExpression(node)) {
      return [node.whenTrue, node.whenFalse].flatMap((branch) => resolve(branch, hops + 1));
    }
    if (hops < MAX_HOPS && ts.isArrowFunction(node) && !node.parameters.length) return resolve(node.body, hops + 1);
    const parts = fixedParts(node);
    return [parts.length === 1 ? { key: parts.join('') } : { key: unwrap(ts, expression).getText(), computed: parts }];
  }

  return resolve(expression, 0);
}
