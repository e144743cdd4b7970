import type T from 'typescript';
import { invoke } from './builtins';
import type { Modules } from './modules';
import { joinedPieces } from './syntax';
import type { Evaluator, Value } from './value';

/** A key, as far as it is known. */
export interface Key {
  /** Its fixed parts; something unknown lies between each two. */
  parts: string[];
  /** Where it is written, if it is one text. */
  literal?: T.Node;
  /** The fields by which an unknown key was reached. */
  fields?: string[] | undefined;
}

const HOLE = ['', ''];
const MAX_COMBINATIONS = 256;
const MAX_NESTING = 24;

const joined = (left: string[], [joint, ...right]: string[]) => [
  ...left.slice(0, -1),
  `${left.at(-1)}${joint}`,
  ...right,
];

/** The keys that values stand for: texts, templates and sums of them, and what getters and lists of them give. */
export function keysOf(modules: Modules, evaluator: Evaluator, values: Value[], depth = 0): Key[] {
  const { ts } = modules;
  const inner = (more: Value[]) => keysOf(modules, evaluator, more, depth + 1);

  function concatenate(pieces: T.Node[], { frame }: Value): Key[] {
    let made = [['']];
    for (const node of pieces) {
      const options = inner(evaluator.evaluate({ node, frame })).map(({ parts }) => parts);
      const fits = options.length && options.length * made.length <= Math.max(MAX_COMBINATIONS, made.length);
      made = made.flatMap((left) => (fits ? options : [HOLE]).map((right) => joined(left, right)));
    }
    return made.map((parts) => ({ parts }));
  }

  return values.flatMap((value): Key[] => {
    const { node, text } = value;
    if (text !== undefined) return [{ parts: [text], literal: node }];
    if (value.unknown || value.attributes || depth > MAX_NESTING) return [{ parts: HOLE, fields: value.unknown }];
    if (value.items || ts.isArrayLiteralExpression(node)) return inner(evaluator.items([value]));
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) return [{ parts: [node.text], literal: node }];
    if (ts.isNumericLiteral(node) && depth) return [{ parts: [node.text] }];
    if (ts.isFunctionLike(node) && !node.parameters.length) return inner(invoke(modules, evaluator, value, []));
    if (ts.isTemplateExpression(node)) {
      return concatenate([node.head, ...node.templateSpans.flatMap((span) => [span.expression, span.literal])], value);
    }
    const isSum = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
    const pieces = isSum ? [node.left, node.right] : joinedPieces(ts, node);
    return pieces ? concatenate(pieces, value) : [{ parts: HOLE }];
  });
}
