import type { AST } from '@angular/compiler';
import { isComposite } from '../../../rules/src';
import { DIRECTIVE, MAY_READ } from './read';
import type { Template } from './template';
import type { Ng } from './tools';

const DIRECTIVE_INPUT = new RegExp(`^${DIRECTIVE.source}$`);

/** Finds the directives in an Angular template, and the calls in its expressions. */
export function scanAngular(ng: Ng, template: Template) {
  const { nodes, errors } = ng.parseTemplate(template.text, 'template.html', {
    preserveWhitespaces: true,
    preserveLineEndings: true,
  });
  const [error] = errors ?? [];
  if (error) template.skipped(error.span.start.offset, error.msg);

  // Walking every property, and not a visitor's list of node types, also covers the syntax of later Angular versions.
  const seen = new Set<object>();
  function visit(node: unknown) {
    if (!isComposite(node) || seen.has(node) || node instanceof ng.ParseSourceSpan) return;
    seen.add(node);
    if (node instanceof ng.TmplAstBoundAttribute && DIRECTIVE_INPUT.test(node.name)) {
      const expression = node.value instanceof ng.ASTWithSource ? (node.value.ast as AST) : node.value;
      const { start, end } = expression.sourceSpan;
      template.keyExpression(start, end);
    } else if (node instanceof ng.TmplAstTextAttribute && DIRECTIVE_INPUT.test(node.name)) {
      template.key((node.valueSpan ?? node.sourceSpan).start.offset, node.value);
    } else if (node instanceof ng.Call || node instanceof ng.SafeCall) {
      const { start, end } = node.sourceSpan;
      if (MAY_READ.test(template.text.slice(start, end))) template.expression(start, end);
    } else {
      Object.values(node).forEach(visit);
    }
  }
  visit(nodes);
}
