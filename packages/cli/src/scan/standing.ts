import type T from 'typescript';
import type { SourceText, Unit } from './model';
import { lastName, nameOf } from './names';
import { walk } from './syntax';
import type { Ts } from './tools';

/** A stretch of a file in which a key may be a use. */
export interface Span {
  start: number;
  end: number;
  node?: T.Node;
}

/** Calls whose arguments set flags, and read none. */
const SETS_FLAGS = /^(localFlags|createTestClient|override|clearOverride)$/;
const COMMENT = /<!--(?:[^]*?-->|[^]*)|^[ \t]*(?:\/\/|#[ \t]|\/\*[^\n]*\*\/[ \t]*$).*/gm;
const MARKDOWN_CODE = /^```[^]*?^```/gm;

/** The texts and the names of properties in a script. Comments, imports, types and local names are no use of a key. */
export function scriptSpans(ts: Ts, { source, toFile }: Unit): Span[] {
  const spans: Span[] = [];
  const add = (node: T.Node) => void spans.push({ node, start: toFile(node.getStart()), end: toFile(node.end) });
  walk(ts, source, (node) => {
    const isType = (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) || ts.isInterfaceDeclaration(node);
    if (isType || ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return 'skip';
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) return 'skip';
    if (
      ts.isJsxAttribute(node) &&
      nameOf(node) === 'className' &&
      node.initializer &&
      ts.isStringLiteral(node.initializer)
    )
      return 'skip';
    if (
      ts.isStringLiteral(node) ||
      ts.isTemplateLiteralToken(node) ||
      ts.isRegularExpressionLiteral(node) ||
      ts.isNumericLiteral(node)
    ) {
      if (!setsFlag(ts, node)) add(node);
    } else if (ts.isIdentifier(node) && (node.parent as T.NamedDeclaration).name === node) {
      const { parent } = node;
      const isField =
        ts.isPropertyAccessExpression(parent) ||
        ts.isObjectLiteralElement(parent) ||
        ts.isEnumMember(parent) ||
        ts.isPropertyDeclaration(parent);
      if ((isField || ts.isBindingElement(parent)) && !setsFlag(ts, node)) add(node);
    } else if (ts.isIdentifier(node) && ts.isBindingElement(node.parent) && node.parent.propertyName === node)
      add(node);
    return undefined;
  });
  return spans;
}

function setsFlag(ts: Ts, node: T.Node) {
  let holder = node.parent;
  while (ts.isPropertyAssignment(holder) || ts.isObjectLiteralExpression(holder)) holder = holder.parent;
  const isName = (node.parent as T.NamedDeclaration).name === node;
  return (
    ts.isCallExpression(holder) && SETS_FLAGS.test(lastName(ts, holder)) && (isName || holder.arguments[0] === node)
  );
}

/** All of a text that no parser reads, but for what is a comment in any language. */
export function plainSpans({ path, text }: SourceText, start = 0, end = text.length): Span[] {
  const spans: Span[] = [];
  let from = start;
  for (const match of text.slice(start, end).matchAll(/\.mdx?$/i.test(path) ? MARKDOWN_CODE : COMMENT)) {
    // What only starts like a comment hides nothing.
    if (match[0].startsWith('<!--') && !match[0].endsWith('-->')) break;
    spans.push({ start: from, end: start + match.index });
    from = start + match.index + match[0].length;
  }
  return [...spans, { start: from, end }];
}

/** The span that holds an offset. `spans` are in order. */
export function spanAt(spans: Span[], offset: number): Span | undefined {
  let low = 0;
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >> 1;
    if (spans[middle]!.end <= offset) low = middle + 1;
    else high = middle;
  }
  const span = spans[low];
  return span && span.start <= offset ? span : undefined;
}

/** Whether a file that no parser reads can hold a use. Flag files, bundles, prose and binary files cannot. */
export function mayHoldUse({ path, text }: SourceText) {
  if (text.includes('\0')) return false;
  if (/\.(md|markdown)$/i.test(path))
    return /<script|<[A-Z]|\{\{|\{%|^---/.test(text.replace(MARKDOWN_CODE, '').replace(/`.*`/g, ''));
  if (/\.(jsonc?|ya?ml)$/i.test(path))
    return (
      !/["\s{](defaultValue|defaultVariant)"?\s*:/.test(text) ||
      !/^[\s{]*"?(features|flags)"?\s*:|^\{"features"/m.test(text)
    );
  return !/^\/\/# sourceMappingURL=/m.test(text);
}
