import type T from 'typescript';
import { gateOf, onlyExpression, tagOf } from '../evaluate/gates';
import { constant, isPrimitive } from '../model/known';
import { bare, childrenOf, isJsx } from '../model/syntax';
import { contains, standsAlone, trim, type Span } from '../text/lines';
import { isProse } from '../text/literal';
import { editsOf, verbatimIn, type Folder } from './folder';
import { placeCode, placeNode } from './place';
import { reduce, textOf } from './reduce';

type Parent = T.JsxElement | T.JsxFragment;

/** What a gate or an expression shows: nothing, one node, or the children of an element. */
type Shown = { kind: 'nothing' } | { kind: 'node'; node: T.Node } | { kind: 'children'; of: Parent };

const NOTHING: Shown = { kind: 'nothing' };

/** The text that JSX makes of what is written between tags. */
const meaning = (written: string) =>
  written
    .split(/[ \t]*[\r\n][ \t\r\n]*/)
    .filter(Boolean)
    .join(' ');

const contentOf = (folder: Folder, node: Parent): Span => {
  const { base } = folder.pieceOf(node);
  return { start: base + node.children.pos, end: base + node.children.end };
};

/** The body of a gate's function, whose parameter is the flag's value. */
function bodyOf(folder: Folder, gate: T.JsxElement, render: T.Node): Shown | undefined {
  const { ts, value } = folder;
  if (gateOf(folder, gate) !== 'halyard FeatureFlag' || !ts.isArrowFunction(render) || ts.isBlock(render.body))
    return undefined;
  const [parameter] = render.parameters;
  if (parameter) {
    const isFlat = ts.isObjectBindingPattern(parameter.name);
    folder.bound.set(parameter, constant(value, true));
    const names = isFlat ? parameter.name.elements : [parameter];
    const isInlined = (name: T.Node): boolean =>
      isPrimitive(folder.evaluate(name)) || (ts.isPropertyAccessExpression(name.parent) && isInlined(name.parent));
    if (!names.every((each) => ts.isIdentifier(each.name) && folder.referencesOf(each).every(isInlined)))
      return undefined;
  }
  return { kind: 'node', node: render.body };
}

function shownByGate(folder: Folder, node: T.Node): Shown | undefined {
  const { ts } = folder;
  const known = ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) ? folder.evaluate(node) : undefined;
  if (!known?.ours) return undefined;
  const { from } = known;
  if (known.kind === 'constant' && (known.value == null || typeof known.value === 'boolean')) return NOTHING;
  if (from === node && ts.isJsxElement(node)) {
    const child = onlyExpression(folder, node);
    const callee = child && folder.evaluate(child);
    if (callee?.kind === 'function') return bodyOf(folder, node, bare(ts, child!));
    // A function could hide behind any other name, and the gate would call it.
    const isCallable = child && ts.isIdentifier(child) && /^render|[a-z]Render/.test(child.text);
    return isCallable ? undefined : { kind: 'children', of: node };
  }
  const given =
    from && ts.isJsxAttribute(from) && from.parent.parent === tagOf(folder, node as T.JsxElement) && from.initializer;
  if (!given || known.kind === 'function') return undefined;
  if (ts.isJsxExpression(given)) return given.expression && { kind: 'node', node: given.expression };
  return !ts.isStringLiteral(given) || !/[&\\\n]/.test(given.getText()) ? { kind: 'node', node: given } : undefined;
}

/** What is left of a child, if the flag decides that. */
function shownBy(folder: Folder, child: T.Node): Shown | undefined {
  const { ts } = folder;
  if (!ts.isJsxExpression(child)) return shownByGate(folder, child);
  if (!child.expression || child.dotDotDotToken) return undefined;
  const { node, ...literal } = reduce(folder, child.expression);
  if (!node)
    return 'value' in literal && (literal.value == null || typeof literal.value === 'boolean') ? NOTHING : undefined;
  if (node === child.expression) return undefined;
  if (/^(null|undefined|false|true)$/.test(node.getText())) return NOTHING;
  const hasComment = node.getFullText().trimStart() !== node.getText();
  return isJsx(ts, node) && !hasComment ? { kind: 'node', node } : undefined;
}

/** Writes an element's only child as text, where the flag has made it a text. */
function foldToText(folder: Folder, parent: Parent) {
  const expression = onlyExpression(folder, parent);
  if (!expression) return false;
  const text = textOf(folder, expression);
  if (isProse(text)) editsOf(folder, parent).replace(folder.spanOf(expression.parent), text);
  return isProse(text);
}

/** Rewrites an element's children. Texts that come to touch must still read as they did, or get a `{null}` between. */
export function foldChildren(folder: Folder, parent: Parent) {
  const { ts } = folder;
  if (foldToText(folder, parent)) return;
  const edits = editsOf(folder, parent);
  // A component may count its children, or need one.
  const isHost = ts.isJsxFragment(parent) || /^[a-z][^.]*$/.test(parent.openingElement.tagName.getText());
  let run = { written: '', meant: '' };
  let cuts: Span[] = [];

  function addText(written: string) {
    const joined = { written: run.written + written, meant: run.meant + meaning(written) };
    const holds = meaning(joined.written) === joined.meant;
    if (!holds) edits.replace(cuts.pop()!, '{null}');
    for (const cut of cuts) {
      if (standsAlone(edits.text, cut)) edits.erase(cut);
      else edits.replace(cut, '');
    }
    run = holds ? joined : { written, meant: meaning(written) };
    cuts = [];
  }

  function addSolid() {
    addText('');
    run = { written: '', meant: '' };
  }

  /** `outer` is the place of `node`, with whatever has been dropped around it. */
  function add(node: T.Node, outer: Span, shown = shownBy(folder, node)): void {
    if (ts.isJsxText(node)) return addText(node.text);
    if (shown?.kind === 'node' && ts.isJsxFragment(bare(ts, shown.node)) && isHost)
      shown = { kind: 'children', of: bare(ts, shown.node) as Parent };
    const isNeeded = !isHost && childrenOf(ts, parent).length === 1;
    if (shown?.kind === 'nothing' && !isNeeded) return void cuts.push(outer);
    if (shown?.kind === 'node' && isJsx(ts, bare(ts, shown.node))) return add(bare(ts, shown.node), outer);
    if (shown?.kind === 'children' && (isHost || isOneElement(folder, shown.of))) {
      const content = contentOf(folder, shown.of);
      const inner = trim(edits.text, content);
      // Beside a text, even a line break counts: it takes the spaces around it along.
      const ends = [childrenOf(ts, shown.of)[0], childrenOf(ts, shown.of).at(-1)];
      const isTight = !edits.isLaidOut(outer, content) && ends.every((each) => each && !ts.isJsxText(each));
      const kept = isTight ? inner : content;
      edits.shift(kept, inner.start, outer.start, verbatimIn(folder, shown.of));
      cuts.push({ start: outer.start, end: kept.start });
      for (const child of isTight
        ? shown.of.children.filter((each) => contains(kept, folder.spanOf(each)))
        : shown.of.children)
        add(child, folder.spanOf(child));
      return void cuts.push({ start: kept.end, end: outer.end });
    }
    addSolid();
    if (shown?.kind === 'nothing') return edits.replace(outer, '{null}');
    if (shown?.kind === 'children') return keepAsFragment(folder, outer, shown.of);
    const kept = shown?.node ?? node;
    const [open, close] = shown ? ['{', '}'] : ['', ''];
    edits.keep(outer, folder.spanOf(kept), verbatimIn(folder, kept), open, close);
    folder.visit(kept);
  }

  for (const child of parent.children) add(child, folder.spanOf(child));
  addText('');
}

function isOneElement({ ts }: Folder, parent: Parent) {
  const [child, ...others] = childrenOf(ts, parent);
  return Boolean(child && !others.length && isJsx(ts, child));
}

function keepAsFragment(folder: Folder, outer: Span, parent: Parent) {
  const content = contentOf(folder, parent);
  editsOf(folder, parent).keep(outer, content, verbatimIn(folder, parent), '<>', '</>');
  foldChildren(folder, parent);
}

/** Unwraps a gate that is no other element's child. */
export function foldGate(folder: Folder, node: T.Node): boolean {
  const { ts } = folder;
  const shown = shownByGate(folder, node);
  if (!shown) return false;
  const inAttribute = ts.isJsxAttribute(node.parent);
  const kept =
    shown.kind === 'node'
      ? bare(ts, shown.node)
      : shown.kind === 'children' && isOneElement(folder, shown.of)
        ? childrenOf(ts, shown.of)[0]
        : undefined;
  if (shown.kind === 'nothing') placeCode(folder, node, inAttribute ? '{null}' : 'null');
  else if (!kept) keepAsFragment(folder, folder.spanOf(node), (shown as Shown & { kind: 'children' }).of);
  else {
    if (isJsx(ts, kept)) placeNode(folder, node, kept);
    else editsOf(folder, node).keep(folder.spanOf(node), folder.spanOf(kept), verbatimIn(folder, kept), '<>{', '}</>');
    folder.visit(kept);
  }
  return true;
}

/** `kind={'a'}` is written `kind="a"`. */
export function foldAttribute(folder: Folder, { initializer }: T.JsxAttribute) {
  const { ts } = folder;
  const expression = initializer && ts.isJsxExpression(initializer) ? initializer.expression : undefined;
  const text = expression && textOf(folder, expression);
  if (isProse(text)) editsOf(folder, initializer!).replace(folder.spanOf(initializer!), `"${text}"`);
  else folder.visit(initializer);
}
