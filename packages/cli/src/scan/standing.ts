import { basename } from 'node:path';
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
const SAMPLE = /^```[^]*?(?:^```|(?![^]))|(?<![{(])`[^`\n]*`/gm;
/** Front matter, scripts, exports, tags, and expressions or a template's tags. */
const LIVE_MARKDOWN =
  /(?<![^])---\r?\n[^]*?\n---|<script[^]*?(?:<\/script>|(?![^]))|^export [^]*?(?:\n\r?\n|(?![^]))|<[a-zA-Z][^<>]*|\{[^{}]*/gm;
/** Attributes that name an element or style it. */
const LABELS = /^(className|key|id|data-test-?id)$/;

/** The texts and the names of properties in a script. Comments, imports, types and local names are no use of a key. */
export function scriptSpans(ts: Ts, { source, file, toFile }: Unit): Span[] {
  const spans: Span[] = [];
  const add = (node: T.Node) => void spans.push({ node, start: toFile(node.getStart()), end: toFile(node.end) });
  walk(ts, source, (node) => {
    const isType = (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) || ts.isInterfaceDeclaration(node);
    if (isType || ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return 'skip';
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) return 'skip';
    if (isLabel(ts, node)) return undefined;
    if (
      ts.isStringLiteral(node) ||
      ts.isTemplateLiteralToken(node) ||
      ts.isRegularExpressionLiteral(node) ||
      ts.isNumericLiteral(node)
    ) {
      const isTemplate = nameOf(node.parent) === 'template';
      if (isTemplate) spans.push(...plainSpans(file, toFile(node.getStart()), toFile(node.end)));
      else if (!setsFlag(ts, node)) add(node);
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

/** Whether a node is the fixed text in `className="a"` or the like. */
function isLabel(ts: Ts, node: T.Node) {
  if (!ts.isStringLiteral(node) && !ts.isTemplateHead(node)) return false;
  const attribute = ts.isTemplateHead(node) ? node.parent.parent.parent : node.parent;
  if (!ts.isJsxAttribute(attribute) || !LABELS.test(nameOf(attribute) ?? '')) return false;
  return nameOf(attribute) !== 'id' || /^[a-z]+$/.test(attribute.parent.parent.tagName.getText());
}

function setsFlag(ts: Ts, node: T.Node) {
  let holder = node.parent;
  while (ts.isPropertyAssignment(holder) || ts.isObjectLiteralExpression(holder)) holder = holder.parent;
  const isName = (node.parent as T.NamedDeclaration).name === node;
  return (
    ts.isCallExpression(holder) && SETS_FLAGS.test(lastName(ts, holder)) && (isName || holder.arguments[0] === node)
  );
}

/** The parts of Markdown that a site builder runs. Prose and samples are no use. */
function markdownSpans(text: string): Span[] {
  const withoutSamples = text.replace(SAMPLE, (sample) => ' '.repeat(sample.length));
  return Array.from(withoutSamples.matchAll(LIVE_MARKDOWN), ({ 0: part, index }) => ({
    start: index,
    end: index + part.length,
  }));
}

/** All of a text that no parser reads, but for what is a comment in any language. */
export function plainSpans({ path, text }: SourceText, start = 0, end = text.length): Span[] {
  if (/\.(mdx?|markdown)$/i.test(path)) return markdownSpans(text);
  const spans: Span[] = [];
  let from = start;
  for (const match of text.slice(start, end).matchAll(COMMENT)) {
    // What only starts like a comment hides nothing.
    if (match[0].startsWith('<!--') && !match[0].endsWith('-->')) break;
    spans.push({ start: from, end: start + match.index });
    from = start + match.index + match[0].length;
  }
  return [...spans, { start: from, end }];
}

/** The span that holds an offset. `spans` are in order. */
export function spanAt<S extends Span>(spans: S[], offset: number): S | undefined {
  let low = 0;
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >> 1;
    if (spans[middle]!.end <= offset) low = middle + 1;
    else high = middle;
  }
  const span = spans[low];
  return span && span.start <= offset ? span : undefined;
}

/** Whether a file that no parser reads can hold a use. Bundles and binary files cannot. */
export function mayHoldUse({ path, text }: SourceText) {
  if (text.includes('\0')) return false;
  return !/\.[cm]?js$/i.test(path) || !(/^\/\/# sourceMappingURL=/m.test(text) || /^.{5000}/m.test(text));
}

/** Gives a test of whether the key that ends at an offset is defined there, in a copy or a build of the flag file. */
export function definitionTest({ path, text }: SourceText): (end: number) => boolean {
  if (!/\.(json[c5]?|ya?ml)$/i.test(path)) return () => false;
  const isFlagFile = /\b(defaultValue|defaultVariant)\b/.test(text);
  const isBareMap = /flag|feature|toggle/i.test(basename(path));
  return (end) =>
    (isFlagFile ? /^['"]?\s*:/ : isBareMap ? /^['"]?\s*:\s*(true|false|\d)/ : undefined)?.test(
      text.slice(end, end + 20),
    ) ?? false;
}
