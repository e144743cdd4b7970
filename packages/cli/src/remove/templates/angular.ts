import type * as Ast from '@angular/compiler';
import { isComposite } from '../../../../rules/src';
import { append } from '../../scan/maps';
import { Unfit } from '../model/unfit';
import { foldIfBlock, foldLet, foldSwitchBlock } from './angularBlocks';
import { foldDirective, isInline } from './angularDirectives';
import { contentOf, createView, type Scope, type Source, type View } from './angularView';

const isNamed = (node: Ast.TmplAstTemplate) => !isInline(node) && node.references.length === 1;

function visitExpression(view: View, written: Ast.AST, scope: Scope) {
  const { ng } = view;
  const ast = written instanceof ng.ASTWithSource ? (written.ast as Ast.AST) : written;
  if (ast instanceof ng.Chain) for (const each of ast.expressions) visitExpression(view, each, scope);
  else if (!(ast instanceof ng.Interpolation)) view.fold(view.parse(ast, scope));
  else
    for (const each of ast.expressions)
      view.fold(view.parse(each, scope), scope.isTranslated ? undefined : view.interpolate);
}

/** Walks whatever a node holds, so that it also covers the syntax of later versions. */
function visitParts(view: View, node: object, scope: Scope) {
  const { ng } = view;
  for (const [field, part] of Object.entries(node) as [string, unknown][]) {
    if (field === 'i18n' || !isComposite(part) || part instanceof ng.ParseSourceSpan) continue;
    if (field === 'children') view.visitAll(part as unknown as Ast.TmplAstNode[], scope);
    else if (part instanceof ng.AST) visitExpression(view, part, scope);
    else visit(view, part, scope);
  }
}

function visit(view: View, node: object, outer: Scope): void {
  const { ng, document } = view;
  const scope = (node as Ast.TmplAstElement).i18n ? { ...outer, isTranslated: true } : outer;
  if (node instanceof ng.TmplAstIfBlock) return foldIfBlock(view, node, outer);
  if (node instanceof ng.TmplAstSwitchBlock && foldSwitchBlock(view, node, outer)) return;
  if (node instanceof ng.TmplAstTemplate) {
    if (foldDirective(view, node, outer)) return;
    const named = isNamed(node) && view.named.get(node.references[0]!.name)?.find((each) => each.node === node);
    if (named && !named.scope) return void (named.scope = outer);
    const [first, ...others] = node.templateAttrs;
    if (first instanceof ng.TmplAstBoundAttribute && first.name === 'ngIf' && !node.variables.length) {
      // An `else` template could take the test's value.
      view.fold(view.parse(first.value, outer, !others.length || !view.text.includes('let-')));
      return visitParts(view, { attributes: others, children: node.children }, outer);
    }
    // The attributes of `<p *x>` also stand on the element inside.
    if (isInline(node)) return visitParts(view, { attributes: node.templateAttrs, children: node.children }, outer);
  }
  if (node instanceof ng.TmplAstBoundAttribute || node instanceof ng.TmplAstBoundEvent) {
    const span = view.spanOf(node.sourceSpan);
    if (/^(\[\(|bindon-)/.test(view.text.slice(span.start, span.end))) return document.useWords(span);
  }
  if (!(node instanceof ng.TmplAstElement || node instanceof ng.TmplAstTemplate)) return visitParts(view, node, scope);
  const name = node instanceof ng.TmplAstElement ? node.name : 'ng-template';
  const isProjected =
    (name.includes('-') && !name.startsWith('ng-')) ||
    node.attributes.some((each) => /^(mat|app|p|nz|ion)[A-Z-]/.test(each.name));
  visitParts(view, node, { ...scope, parent: contentOf(view, node), isProjected });
}

/** Rewrites the named templates that are still there, and drops those that the rewriting has left without a use. */
function finishNamed(view: View) {
  const { document, edits } = view;
  const all = [...view.named].flatMap(([name, templates]) => templates.map((named) => ({ name, named })));
  const whole = (node: Ast.TmplAstTemplate) => view.spanOf(node.sourceSpan);
  // In the order of the text, so that an outer template hands the inner ones their scope.
  for (const { named } of all.sort((a, b) => whole(a.named.node).start - whole(b.named.node).start)) {
    if (!named.scope || named.isDone || edits.isRemoved(whole(named.node).start)) continue;
    named.isDone = true;
    visit(view, named.node, named.scope);
  }
  const code = view.component?.getText().replace(view.text.slice(view.span.start, view.span.end), '');
  const dropped = new Set<object>();
  for (let count = -1; count < dropped.size;) {
    count = dropped.size;
    for (const { name, named } of all) {
      const { node } = named;
      const wasUsed = document.templateNames.has(name) && !node.inputs.length && !node.attributes.length;
      const isQueried = new RegExp(`['"\`]${name}['"\`]|[(]\\s*TemplateRef\\s*[,)]`).test(code ?? '');
      if (dropped.has(node) || !wasUsed || isQueried || view.uses(name, view.span)) continue;
      dropped.add(node);
      if (named.isCopied) edits.erase(whole(node), true);
      else view.remove(whole(node));
    }
  }
}

/** Rewrites one Angular template, and records the names that it uses. */
export function foldAngular(source: Source) {
  const { ng, markup, span, quote } = source;
  const written = markup.text.slice(span.start, span.end);
  const { nodes, errors } = ng.parseTemplate(written, 'template.html', {
    preserveWhitespaces: true,
    preserveLineEndings: true,
  });
  // With an escaped quote or line break, what is written is not what Angular reads.
  if (errors?.length || (quote && /\\[^$]|(?<!\\)\$\{/.test(written))) return markup.document.useWords(span);

  const view: View = {
    ...createView(source, nodes),
    named: new Map(),
    visitAll([...rest], scope) {
      for (let node = rest.shift(); node; node = rest.shift()) {
        if (view.isLet(node)) return foldLet(view, node, scope, (inner) => view.visitAll(rest, inner));
        visit(view, node, scope);
      }
    },
  };
  for (const node of view.collect(nodes, (each) => each instanceof ng.TmplAstTemplate)) {
    if (isNamed(node)) append(view.named, node.references[0]!.name, { node });
  }
  view.visitAll(nodes, { bound: new Map(), parent: span, isProjected: false, isTranslated: false });
  finishNamed(view);
  const slots = Array.from(written.matchAll(/<ng-content\b/g), ({ index }) =>
    markup.edits.isRemoved(span.start + index),
  );
  if (slots.includes(true) && slots.includes(false)) {
    throw new Unfit('without the <ng-content> in a dead branch of this template, another would show its content');
  }
}
