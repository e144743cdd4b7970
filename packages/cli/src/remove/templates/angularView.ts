import type * as Ast from '@angular/compiler';
import type T from 'typescript';
import { isComposite } from '../../../../rules/src';
import type { Ng } from '../../scan/tools';
import { memberOf } from '../evaluate/bindings';
import { invoke } from '../evaluate/invoke';
import { constant, unboxed, type Known } from '../model/known';
import { holds, trim, type Span } from '../text/lines';
import type { Markup } from './markup';

/** Where a node of a template stands. */
export interface Scope {
  /** The template's variables whose values the rewriting has settled. */
  bound: ReadonlyMap<string, Known>;
  /** The content of the parent. */
  parent: Span;
  /** The parent is a component, which may sort its content by the elements at the top. */
  isProjected: boolean;
  /** Within a message for translation, whose structure names it. */
  isTranslated: boolean;
}

export interface Source {
  ng: Ng;
  markup: Markup;
  span: Span;
  /** The quote of the string that holds the template. */
  quote: string;
  component: T.ClassLikeDeclaration | undefined;
  /** The class of one of the project's pipes. */
  pipeOf(name: string): T.ClassLikeDeclaration | undefined;
}

/** One Angular template: its names, and its expressions as TypeScript. */
export function createView({ ng, markup, span, quote, component, pipeOf }: Source, nodes: Ast.TmplAstNode[]) {
  const { folder, document, text } = markup;

  /** Every object of these classes under a node. Walking all properties also covers the syntax of later versions. */
  function collect<N extends object>(root: unknown, test: (node: object) => node is N, enters = true) {
    const found: N[] = [];
    const seen = new Set<object>();
    (function walk(node: unknown) {
      if (!isComposite(node) || seen.has(node) || node instanceof ng.ParseSourceSpan) return;
      seen.add(node);
      const matches = test(node);
      if (matches) found.push(node);
      if (!matches || enters) for (const [field, child] of Object.entries(node)) if (field !== 'i18n') walk(child);
    })(root);
    return found;
  }

  const spanOf = (source: Ast.ParseSourceSpan | Ast.AbsoluteSourceSpan): Span => {
    const offset = (edge: number | Ast.ParseLocation) => span.start + (typeof edge === 'number' ? edge : edge.offset);
    return { start: offset(source.start), end: offset(source.end) };
  };

  const isLet = (node: object): node is Ast.TmplAstLetDeclaration =>
    Boolean(ng.TmplAstLetDeclaration) && node instanceof ng.TmplAstLetDeclaration;
  const declarations = collect(
    nodes,
    (node): node is Ast.TmplAstVariable | Ast.TmplAstReference =>
      node instanceof ng.TmplAstVariable || node instanceof ng.TmplAstReference || isLet(node),
  ).map((node) => ({ name: node.name, offset: spanOf(node.sourceSpan).start }));
  const isLocal = (name: string) => declarations.some((each) => each.name === name);
  const isPipe = (node: object): node is Ast.BindingPipe => node instanceof ng.BindingPipe;

  // All uses are on record before any is removed.
  const readsOwn = (node: object): node is Ast.PropertyRead => {
    const { receiver, nameSpan } = node as Partial<Ast.PropertyRead>;
    return Boolean(nameSpan) && (receiver instanceof ng.ImplicitReceiver || receiver instanceof ng.ThisReceiver);
  };
  for (const { name, nameSpan } of collect(nodes, readsOwn)) document.useName(name, spanOf(nameSpan).start);

  /** The pipes' inputs and arguments in each expression. They are rewritten with it. */
  const operands = new Map<T.Node, (T.Node | undefined)[]>();

  function evaluatePipe({ name }: Ast.BindingPipe, [input, ...args]: (T.Node | undefined)[]) {
    const known = folder.evaluate(input);
    if (![input, ...args].every((part) => part && folder.isPure(part))) return undefined;
    if (name === 'async') return unboxed('stream', known) ?? unboxed('promise', known);
    const owner = known?.kind === 'constant' && known.value === folder.key ? pipeOf(name) : undefined;
    return (
      owner &&
      invoke(folder, memberOf(folder, owner, 'transform'), [known, ...args.map((each) => folder.evaluate(each))])
    );
  }

  /** TypeScript has no pipes, so each is read as a name of its length, and its operands as expressions of their own. */
  function parse(written: Ast.AST | null | undefined, scope: Scope, isTest = false): T.Node | undefined {
    const ast = written instanceof ng.ASTWithSource ? (written.ast as Ast.AST) : written;
    if (!ast) return undefined;
    const place = trim(text, spanOf(ast.sourceSpan));
    if (place.start >= place.end) return undefined;
    let code = text.slice(place.start, place.end);
    const pipes = new Map<number, Known | undefined>();
    const inner: (T.Node | undefined)[] = [];
    for (const pipe of collect(ast, isPipe, false)) {
      const { start, end } = trim(text, spanOf(pipe.sourceSpan));
      const parts = [pipe.exp, ...pipe.args].map((part) => parse(part, scope));
      // Its parentheses belong to the name, so that they stay.
      const isGrouped =
        text[start - 1] === '(' &&
        text[end] === ')' &&
        start > place.start &&
        !/[\w$)\]!.]/.test(text.charAt(start - 2));
      const mask = isGrouped ? { start: start - 1, end: end + 1 } : { start, end };
      code =
        code.slice(0, mask.start - place.start) +
        '_'.repeat(mask.end - mask.start) +
        code.slice(mask.end - place.start);
      pipes.set(mask.start, evaluatePipe(pipe, parts));
      inner.push(...parts);
    }
    const lookUp = (name: string, offset: number) => {
      if (pipes.has(offset)) return pipes.get(offset);
      return isLocal(name) ? scope.bound.get(name) : component && memberOf(folder, component, name);
    };
    const inTag = text.lastIndexOf('<', place.start) > text.lastIndexOf('>', place.start);
    const attribute = /=\s*(["'])(?:(?!\1)[^])*$/.exec(
      text.slice(Math.max(span.start, place.start - 2000), place.start),
    )?.[1];
    const expression = markup.parse(
      place,
      { lookUp, component, isTest, quotes: quote + (attribute ?? (inTag ? `"'` : '')) },
      code,
    );
    if (expression) operands.set(expression, inner);
    return expression;
  }

  /** Rewrites an expression, and the operands of the pipes that stay in it. */
  function fold(expression: T.Node | undefined, top: (node: T.Node | undefined) => void = folder.visit) {
    top(expression);
    for (const operand of (expression && operands.get(expression)) ?? []) {
      if (operand && !folder.isRemoved(operand)) fold(operand);
    }
  }

  /** The scope with more variables, unless `within` declares one of them again. */
  function bind(scope: Scope, variables: [string, Known | undefined][], within: Span): Scope {
    const isOnce = (name: string) =>
      declarations.filter((each) => each.name === name && within.start <= each.offset && each.offset < within.end)
        .length <= 1;
    const settled = variables.filter((entry): entry is [string, Known] => Boolean(entry[1]) && isOnce(entry[0]));
    return { ...scope, bound: new Map([...scope.bound, ...settled]) };
  }

  /** Whether content can leave its view: no name that it declares may be in use outside `outer`. */
  function isSelfContained(content: Span, outer: Span) {
    const placesOf = (name: string) => [
      ...(document.templateNames.get(name) ?? []),
      ...declarations.filter((each) => each.name === name).map(({ offset }) => offset),
    ];
    return declarations
      .filter(({ offset }) => holds(content, offset) && /^(#|@let|ref-)/.test(text.slice(offset, offset + 4)))
      .every(({ name }) => placesOf(name).every((offset) => holds(outer, offset) || !holds(span, offset)));
  }

  const valueOf = (ast: Ast.AST | undefined, scope: Scope) =>
    ast ? folder.evaluate(parse(ast, scope)) : constant(undefined);

  return {
    ...markup,
    ng,
    span,
    nodes,
    component,
    declarations,
    collect,
    isLet,
    spanOf,
    parse,
    fold,
    bind,
    isSelfContained,
    valueOf,
  };
}

export type View = ReturnType<typeof createView> & {
  /** Rewrites nodes that stay. */
  visitAll(nodes: Ast.TmplAstNode[], scope: Scope): void;
  /** The `<ng-template>`s with a name, and their scopes. Each is rewritten once, in the end or where it is needed. */
  named: Map<string, { node: Ast.TmplAstTemplate; scope?: Scope; isDone?: boolean; isCopied?: boolean }[]>;
};

/** The part between a node's opening and its closing. */
export function contentOf(view: View, node: Pick<Ast.TmplAstElement, 'startSourceSpan' | 'endSourceSpan'>): Span {
  const { end: start } = view.spanOf(node.startSourceSpan);
  return { start, end: Math.max(start, node.endSourceSpan ? view.spanOf(node.endSourceSpan).start : start) };
}

/** Leaves content in the place of `outer`, in an `<ng-container>` where it would not show the same without. */
export function unwrapContent(view: View, outer: Span, content: Span, scope: Scope, isOneElement = false) {
  if (!scope.isProjected || isOneElement) view.unwrap(outer, content, scope.parent);
  else view.edits.keep(outer, content, view.verbatim, '<ng-container>', '</ng-container>');
}
