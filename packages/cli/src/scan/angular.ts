import type { AST, BindingPipe, TmplAstElement, TmplAstTemplate } from '@angular/compiler';
import type T from 'typescript';
import { isComposite } from '../../../rules/src';
import { DIRECTIVE } from './apis';
import type { Template } from './template';
import type { Ng } from './tools';

const DIRECTIVE_INPUT = new RegExp(`^${DIRECTIVE.source}$`);

/** Finds the directives, components and pipes in an Angular template, and the calls in its expressions. */
export function scanAngular(ng: Ng, template: Template) {
  const { reader } = template;
  const { nodes, errors } = ng.parseTemplate(template.text, 'template.html', {
    preserveWhitespaces: true,
    preserveLineEndings: true,
  });
  const [error] = errors ?? [];
  if (error) template.skipped(error.span.start.offset, error.msg);

  function bound(value: AST) {
    const { start, end } = (value instanceof ng.ASTWithSource ? (value.ast as AST) : value).sourceSpan;
    return template.bound(start, end);
  }

  function visitElement(node: TmplAstElement | TmplAstTemplate) {
    // The template that `*directive` makes repeats its element's attributes.
    const starred = 'templateAttrs' in node ? node.templateAttrs : [];
    const attributes = starred.length ? starred : [...node.attributes, ...node.inputs];
    const named = new Map<string, () => T.Node>();
    for (const each of attributes) {
      const { name, value, valueSpan, sourceSpan } = each;
      named.set(name, () =>
        typeof value === 'string' ? template.plain((valueSpan ?? sourceSpan).start.offset, value) : bound(value),
      );
    }
    const tag = 'name' in node ? [{ name: node.name, sourceSpan: node.startSourceSpan }] : [];
    for (const { name, sourceSpan } of [...tag, ...attributes]) {
      const site = () => template.site(sourceSpan.start.offset, sourceSpan.end.offset);
      if (DIRECTIVE_INPUT.test(name) && named.has(name)) {
        reader.direct(
          { site: site(), given: [{ node: named.get(name)!() }] },
          { name, vendor: 'halyard', at: 0 },
          true,
        );
      }
      for (const owner of reader.wrappers.inTemplates(name)) {
        reader.wrapped({ site: site(), given: template.attributes(sourceSpan.start.offset, named) }, owner, name);
      }
    }
  }

  function visitPipe({ name, exp, args, sourceSpan }: BindingPipe) {
    for (const owner of reader.wrappers.inTemplates(`|${name}`)) {
      const given = [exp, ...args].map((each) => ({ node: bound(each) }));
      reader.wrapped({ site: template.site(sourceSpan.start, sourceSpan.end), given }, owner, name);
    }
  }

  // Walking every property, and not a visitor's list of node types, also covers the syntax of later Angular versions.
  const seen = new Set<object>();
  function visit(node: unknown, inCall: boolean) {
    if (!isComposite(node) || seen.has(node) || node instanceof ng.ParseSourceSpan) return;
    seen.add(node);
    const isCall = node instanceof ng.Call || node instanceof ng.SafeCall;
    if (node instanceof ng.TmplAstElement || node instanceof ng.TmplAstTemplate) visitElement(node);
    else if (node instanceof ng.BindingPipe) visitPipe(node);
    else if (isCall && !inCall) template.expression(node.sourceSpan.start, node.sourceSpan.end);
    for (const part of Object.values(node)) visit(part, inCall || isCall);
  }
  visit(nodes, false);
}
