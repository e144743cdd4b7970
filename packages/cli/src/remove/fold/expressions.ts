import type T from 'typescript';
import { isComposite } from '../../../../rules/src';
import { quote } from '../../text';
import { builtInOf } from '../evaluate/calls';
import { operandOf } from '../evaluate/truth';
import { carries, type Known } from '../model/known';
import { bare, isAccess, isJsx, isWritten, wrapped } from '../model/syntax';
import { Unfit } from '../model/unfit';
import { isPlain, writeLiteral } from '../text/literal';
import { dropItem, editsOf, requireImport, verbatimIn, type Folder } from './folder';
import { placeCode, placeNode } from './place';
import { effectOf, reduce, textOf } from './reduce';

const WITH_DEPENDENCIES = /^use(Effect|LayoutEffect|InsertionEffect|Memo|Callback|ImperativeHandle)$/;

/** A free name for the flag's value at the top of a file. */
function constantName(folder: Folder, node: T.Node, code: string) {
  const { identifiers, needs } = folder.documentOf(node);
  const stem = folder.key
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/\W+/g, '_')
    .replace(/^(?=\d|$)/, 'FLAG_')
    .toUpperCase();
  const isTaken = (name: string) =>
    identifiers.has(name) || needs.some((need) => need.name === name && !('code' in need && need.code === code));
  let name = stem;
  for (let number = 2; isTaken(name); number++) name = `${stem}_${number}`;
  return name;
}

/** Writes out an object where it is read. In a function it becomes a constant, as a flag's value keeps its identity. */
function foldObject(folder: Folder, node: T.Node, known: Known) {
  const { ts } = folder;
  if (known.kind !== 'constant' || !known.ours || !isComposite(known.value)) return false;
  const read = ts.isAwaitExpression(node) ? node.expression : node;
  const isSource = ts.isCallExpression(read)
    ? folder.evaluate(read.expression)?.kind !== 'box'
    : isAccess(ts, read) && folder.evaluate(read.expression)?.kind === 'record';
  const code = writeLiteral(known.value, folder.pieceOf(node).style);
  if (!isSource || !code || !folder.isPure(node)) return false;
  if (!ts.findAncestor(node, ts.isFunctionLike)) {
    placeCode(folder, node, code);
    return true;
  }
  const name = constantName(folder, node, code);
  placeCode(folder, node, name);
  folder.documentOf(node).needs.push({ span: folder.spanOf(node), at: node, name, code });
  return true;
}

/** A ref or a signal that is passed on stays one. */
function foldBox(folder: Folder, node: T.Node, known: Known) {
  if (known.kind !== 'box' || (known.box !== 'ref' && known.box !== 'signal') || !folder.ts.isCallExpression(node))
    return false;
  const { inner } = known;
  const { style, template } = folder.pieceOf(node);
  if (inner.kind !== 'constant' || !inner.ours || inner.chosen || template) return false;
  if (builtInOf(folder, node) === 'computed' || !folder.isPure(node)) return false;
  const module = known.box === 'ref' ? 'vue' : '@angular/core';
  if (!requireImport(folder, node, folder.spanOf(node), 'computed', module)) return false;
  const code = writeLiteral(inner.value, style)!;
  placeCode(folder, node, `computed(() => ${code.startsWith('{') ? `(${code})` : code})`);
  return true;
}

/** `save() && flag ? a : b` becomes `(save(), b)`. */
function foldAfterEffect(folder: Folder, node: T.Node) {
  if (!folder.ts.isConditionalExpression(node) || folder.pieceOf(node).template) return false;
  const kept = operandOf(folder, node);
  if (!kept) return false;
  const effect = effectOf(folder, node.condition);
  const [whole, first, second] = [node, effect, kept].map(folder.spanOf);
  const edits = editsOf(folder, node);
  edits.keep(whole!, { start: first!.start, end: second!.end }, [], '(', ')');
  edits.replace({ start: first!.end, end: second!.start }, ', ');
  folder.visit(effect);
  folder.visit(kept);
  return true;
}

/** Whether an expression's place only reads it. */
function isRead({ ts }: Folder, node: T.Node) {
  return !isWritten(ts, node) && !(ts.isJsxOpeningLikeElement(node.parent) || ts.isJsxClosingElement(node.parent));
}

/** Refuses to write `true.title`: the code expects another kind of value than it is given. */
function checkMember({ ts }: Folder, node: T.Node, value: unknown) {
  const whole = wrapped(ts, node);
  const { parent } = whole;
  const name = ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
  const isUsedAsObject = (isAccess(ts, parent) || ts.isCallExpression(parent)) && parent.expression === whole;
  if (isUsedAsObject && (name === undefined ? typeof value !== 'string' : value == null || !(name in Object(value)))) {
    throw new Unfit(`this file reads ${quote(parent.getText(), 40)}, which the value does not have`);
  }
}

/** Rewrites an expression at its top, if the flag decides anything there. */
export function foldExpression(folder: Folder, node: T.Expression): boolean {
  const { ts } = folder;
  if (isJsx(ts, node) || ts.isJsxExpression(node) || !isRead(folder, node)) return false;
  const outcome = reduce(folder, node);
  if (outcome.code !== undefined) {
    checkMember(folder, node, outcome.value);
    placeCode(folder, node, outcome.code);
    return true;
  }
  if (outcome.node !== node) {
    placeNode(folder, node, outcome.node);
    folder.visit(outcome.node);
    return true;
  }
  if (foldAfterEffect(folder, node)) return true;
  const known = folder.evaluate(node);
  return Boolean(known && (foldObject(folder, node, known) || foldBox(folder, node, known)));
}

/** `{ on }` becomes `{ on: true }`. */
export function foldShorthand(folder: Folder, node: T.ShorthandPropertyAssignment) {
  const { code } = isWritten(folder.ts, node.name) ? {} : reduce(folder, node.name, 'value');
  if (code !== undefined) editsOf(folder, node).replace(folder.spanOf(node.name), `${node.name.text}: ${code}`);
}

/** Writes what the flag decides into the text of a template literal. */
export function foldTemplate(folder: Folder, node: T.TemplateExpression) {
  const { ts } = folder;
  let before: T.TemplateLiteralLikeNode = node.head;
  for (const { expression, literal } of node.templateSpans) {
    const shown = textOf(folder, expression);
    const text = shown === undefined ? undefined : String(shown);
    const joins = /[$\\]$|\\0$/.test(before.rawText ?? '');
    if (text === undefined || !isPlain(text) || joins || ts.isTaggedTemplateExpression(node.parent))
      folder.visit(expression);
    else
      editsOf(folder, node).replace(
        { start: folder.spanOf(before).end - 2, end: folder.spanOf(literal).start + 1 },
        text,
      );
    before = literal;
  }
}

/** Drops a spread that the flag has emptied, and spells out one of a list that it has chosen. */
export function foldSpread(folder: Folder, node: T.SpreadElement | T.SpreadAssignment | T.JsxSpreadAttribute): boolean {
  const { ts } = folder;
  const { parent, expression } = node;
  const outcome = reduce(folder, expression);
  if (outcome.node === expression) return false;
  const kept = outcome.node && bare(ts, outcome.node);
  const isEmpty = ts.isSpreadElement(node)
    ? kept && /^\[\s*\]$/.test(kept.getText())
    : kept
      ? /^(\{\s*\}|null|undefined)$/.test(kept.getText())
      : !outcome.value;
  const list = ts.isArrayLiteralExpression(parent)
    ? parent.elements
    : ts.isObjectLiteralExpression(parent)
      ? parent.properties
      : undefined;
  if (isEmpty && list) dropItem(folder, node, list);
  else if (isEmpty && ts.isJsxSpreadAttribute(node))
    editsOf(folder, node).replace({ ...folder.spanOf(node), start: folder.pieceOf(node).base + node.pos }, '');
  else if (
    kept &&
    ts.isSpreadElement(node) &&
    ts.isArrayLiteralExpression(kept) &&
    kept.elements.length &&
    !kept.elements.some(ts.isOmittedExpression) &&
    !/\/[/*]/.test(kept.getText())
  ) {
    const items = { start: folder.spanOf(kept.elements[0]!).start, end: folder.spanOf(kept.elements.at(-1)!).end };
    editsOf(folder, node).keep(folder.spanOf(node), items, verbatimIn(folder, kept));
    kept.elements.forEach(folder.visit);
  } else return false;
  return true;
}

/** Takes what no longer changes out of a hook's dependency list. */
export function foldDependencies(folder: Folder, list: T.ArrayLiteralExpression): boolean {
  const { ts } = folder;
  const { parent } = wrapped(ts, list);
  if (!ts.isCallExpression(parent) || parent.arguments.length < 2 || parent.arguments.at(-1) !== list) return false;
  if (!WITH_DEPENDENCIES.test(builtInOf(folder, parent) ?? '')) return false;
  for (const item of list.elements) {
    const known = folder.evaluate(item);
    const isFixed =
      known?.kind === 'constant'
        ? known.ours && !known.chosen
        : known?.kind === 'record' && known.frozen && carries(known);
    if (isFixed && folder.isPure(item)) dropItem(folder, item, list.elements);
    else folder.visit(item);
  }
  return true;
}
