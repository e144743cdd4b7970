import type { SFCDescriptor } from 'vue/compiler-sfc';
import { isKey, passes } from '../evaluate/apis';
import type { Folder } from '../fold/folder';
import { reduce } from '../fold/reduce';
import type { Document } from '../model/document';
import { constant, unboxed, type Known } from '../model/known';
import { bare, isAccess } from '../model/syntax';
import { trim, type Span } from '../text/lines';
import { createMarkup, liveBranches } from './markup';
import {
  directiveOf,
  isDirective,
  isElement,
  recordNames,
  spanOf,
  type Directive,
  type Element,
  type Prop,
  type TemplateNode,
} from './vueNodes';

/** The template's own variables, with their values where the rewriting has settled them. */
type Locals = ReadonlyMap<string, Known | undefined>;

const GATE_PROPS = /^(flag|value|update-?on-?(configuration|context)-?changed)$/i;

const isBlank = ({ loc }: TemplateNode) => !loc.source.trim() || loc.source.startsWith('<!--');
const propName = (prop: Prop) => (isDirective(prop) ? (prop.name === 'bind' && prop.arg?.loc.source) || '' : prop.name);
const wordsOf = (code: string) => code.match(/[\p{ID_Continue}$]+/gu) ?? [];

/** Rewrites the template of a Vue file, and records the names that it and the styles use. */
export function foldVue(folder: Folder, document: Document, descriptor: SFCDescriptor) {
  const { template, scriptSetup } = descriptor;
  const { ts } = folder;
  const markup = createMarkup(folder, document);
  const { edits, text, unwrap } = markup;

  function contentOf(node: Element): Span {
    const { start, end } = spanOf(node);
    if (node.isSelfClosing) return { start: end, end };
    const last = node.props.at(-1);
    return { start: text.indexOf('>', last ? spanOf(last).end : start) + 1, end: text.lastIndexOf('</', end - 1) };
  }

  function parse(node: Pick<TemplateNode, 'loc'> | undefined, locals: Locals, isTest = false) {
    if (!node) return undefined;
    const span = spanOf(node);
    const lookUp = (name: string) => {
      if (locals.has(name)) return locals.get(name);
      const known = scriptSetup ? folder.evaluate(declared(name)) : undefined;
      return unboxed('ref', known) ?? known;
    };
    const before = text.charAt(trim(text, { start: 0, end: span.start }).end - 1);
    return markup.parse(span, { lookUp, isTest, quotes: before === '=' ? `"'` : before });
  }

  function declared(name: string) {
    const declaration = folder.topLevel(document, name);
    return declaration?.name && folder.definitionOf(declaration.name);
  }

  const shadow = (locals: Locals, code = ''): Locals =>
    new Map([...locals, ...wordsOf(code).map((word) => [word, undefined] as const)]);

  function visitDirective(prop: Directive, locals: Locals) {
    const { name, exp } = prop;
    if (!exp || /^(if|else-if|for|slot|model)$/.test(name)) return;
    const expression = parse(exp, locals, name === 'show');
    if (name === 'show' && markup.decide(expression)) return markup.removeAttribute(spanOf(prop));
    const left = name === 'on' && expression ? reduce(folder, expression).node : undefined;
    const handler = left && left !== expression ? bare(ts, left) : undefined;
    // Vue calls a handler that is just a name or a function, but only evaluates any other expression.
    if (handler && (ts.isIdentifier(handler) || isAccess(ts, handler) || ts.isFunctionLike(handler)))
      expression!.forEachChild(folder.visit);
    else folder.visit(expression);
  }

  /** The variables of a gate's slot: `#default="{ value }"`. */
  function slotVariables(pattern: string | undefined): Map<string, Known> | undefined {
    if (!pattern) return new Map();
    const value = constant(folder.value, true);
    const [, whole, alias] = /^\s*(?:([\w$]+)|\{\s*value(?:\s*:\s*([\w$]+))?\s*\})\s*$/.exec(pattern) ?? [pattern, ''];
    if (whole === '') return undefined;
    return new Map([
      whole
        ? [whole, { kind: 'record', fields: new Map([['value', value]]), frozen: true }]
        : [alias ?? 'value', value],
    ]);
  }

  function foldGate(node: Element, locals: Locals, parent: Span): boolean {
    const api = folder.apiAt(document, spanOf(node).start);
    if (api?.vendor !== 'halyard' || api.name !== 'FeatureFlag') return false;
    const valueOf = (name: string) => {
      const prop = node.props.find((each) => propName(each) === name);
      if (!prop) return constant(undefined);
      return isDirective(prop) ? folder.evaluate(parse(prop.exp, locals)) : constant(prop.value?.content ?? '');
    };
    const passed = isKey(folder, valueOf('flag')) ? passes(folder, valueOf('value')) : undefined;
    const own = directiveOf(node, /^slot$/);
    const slots = node.children
      .filter(isElement)
      .filter((child) => child.tag === 'template' && directiveOf(child, /^slot$/));
    const slotName = (holder: Element) => directiveOf(holder, /^slot$/)?.arg?.loc.source ?? 'default';
    // Its `v-if` may have gone already.
    const props = node.props.filter((prop) => !edits.isErased(spanOf(prop)));
    const flow = props.filter((prop) => isDirective(prop) && /^(if|else|else-if|for)$/.test(prop.name));
    const isPlain =
      props.every(
        (prop) =>
          prop === own ||
          GATE_PROPS.test(propName(prop)) ||
          flow.includes(prop) ||
          (flow.length && propName(prop) === 'key'),
      ) && slots.every((slot) => slot.props.length === 1 && !slotName(slot).startsWith('['));
    if (passed === undefined || !isPlain) return false;

    const wanted = passed ? 'default' : 'fallback';
    const holder = slots.find((slot) => slotName(slot) === wanted) ?? (slotName(node) === wanted ? node : undefined);
    const outer = spanOf(node);
    const variables = slotVariables(passed && holder ? directiveOf(holder, /^slot$/)?.exp?.loc.source : undefined);
    const children = holder?.children.filter((child) => !slots.includes(child as Element)) ?? [];
    const content = holder && !holder.isSelfClosing ? contentOf(holder) : { start: outer.end, end: outer.end };
    // With a `v-if` or a `v-for`, the gate becomes a `<template>` that has it.
    const kept = flow.length ? node.props.filter((prop) => flow.includes(prop) || propName(prop) === 'key') : [];
    return (
      Boolean(variables) &&
      edits.attempt(() => {
        if (holder === node) for (const slot of slots) markup.remove(spanOf(slot));
        visitChildren(children, new Map([...locals, ...variables!]), content);
        if ([...variables!.keys()].some((name) => markup.uses(name, content))) return false;
        if (!kept.length) return (unwrap(outer, content, parent), true);
        let reached = outer.start;
        for (const prop of kept) {
          edits.replace({ start: reached, end: spanOf(prop).start }, reached === outer.start ? '<template ' : ' ');
          if (isDirective(prop)) visitDirective(prop, locals);
          reached = spanOf(prop).end;
        }
        if (content.start === content.end) edits.replace({ start: reached, end: outer.end }, ' />');
        else edits.keep({ start: reached, end: outer.end }, content, markup.verbatim, '>', '</template>');
        return true;
      })
    );
  }

  function visitElement(node: Element, outer: Locals, parent: Span) {
    const loop = directiveOf(node, /^for$/)?.exp;
    const [head = ''] = /^[^]*?\s(in|of)\s+/.exec(loop?.loc.source ?? '') ?? [];
    if (loop) {
      const source = { start: spanOf(loop).start + head.length, end: spanOf(loop).end };
      folder.visit(parse({ loc: { ...loop.loc, start: { ...loop.loc.start, offset: source.start } } }, outer, false));
    }
    const locals = shadow(outer, head);
    if (foldGate(node, locals, parent)) return;
    for (const prop of node.props.filter(isDirective)) visitDirective(prop, locals);
    visitChildren(node.children, shadow(locals, directiveOf(node, /^slot$/)?.exp?.loc.source), contentOf(node));
  }

  function foldChain(chain: Element[], locals: Locals, parent: Span) {
    const branches = chain.map((node) => {
      const directive = directiveOf(node, /^(if|else|else-if)$/)!;
      return { node, directive, test: parse(directive.exp, locals, true) };
    });
    const { live, certain } = liveBranches(branches, ({ directive, test }) =>
      directive.exp ? markup.decide(test) : true,
    );
    for (const branch of branches) if (!live.includes(branch)) markup.remove(spanOf(branch.node));
    for (const branch of live) {
      const { node, directive, test } = branch;
      const span = spanOf(directive);
      const isFirst = branch === live[0];
      if (branch !== certain) {
        if (isFirst && directive.name !== 'if')
          edits.replace({ start: span.start, end: span.start + 'v-else-if'.length }, 'v-if');
        folder.visit(test);
      } else if (!isFirst) {
        if (directive.exp) edits.replace(span, 'v-else');
      } else if (node.tag === 'template' && !directiveOf(node, /^(for|slot)$/)) {
        visitChildren(node.children, locals, contentOf(node));
        unwrap(spanOf(node), contentOf(node), parent);
        continue;
      } else markup.removeAttribute(span);
      visitElement(node, locals, parent);
    }
  }

  function visitChildren(nodes: TemplateNode[], locals: Locals, parent: Span) {
    const solid = nodes.filter((node) => !isBlank(node));
    for (let index = 0; index < solid.length; index++) {
      const node = solid[index]!;
      if ('content' in node && typeof node.content === 'object') markup.interpolate(parse(node.content, locals));
      if (!isElement(node)) continue;
      if (!directiveOf(node, /^if$/)) {
        visitElement(node, locals, parent);
        continue;
      }
      const chain = [node];
      for (
        let next = solid[index + 1];
        next && isElement(next) && directiveOf(next, /^else/);
        next = solid[++index + 1]
      )
        chain.push(next);
      foldChain(chain, locals, parent);
    }
  }

  recordNames(document, descriptor);
  if (!template || (template.lang && template.lang !== 'html')) return;
  const whole = spanOf(template);
  visitChildren(template.ast?.children ?? [], new Map(), whole);
  // Vue takes an empty template for a missing one.
  if (edits.touches(whole) && !edits.render(whole).trim()) edits.replace(whole, '<!-- Shows nothing. -->');
}
