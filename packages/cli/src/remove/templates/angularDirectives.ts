import type * as Ast from '@angular/compiler';
import { featureOf, fits, isKey, passes } from '../evaluate/apis';
import { constant, isUndefined, type Known } from '../model/known';
import { indentAt, standsAlone, trim, type Span } from '../text/lines';
import { contentOf, unwrapContent, type Scope, type View } from './angularView';

const GATE = /^(boolean|string|number|object)FeatureFlag$/;

/** What a directive always shows: its content or a named template, and the values that it hands them. */
interface Verdict {
  showsContent: boolean;
  other: Ast.AST | undefined;
  context: Record<string, Known | undefined>;
}

/** Whether a template is written as `*directive` on an element. */
export const isInline = (node: Ast.TmplAstTemplate) => node.templateAttrs.length > 0;

function judge(view: View, node: Ast.TmplAstTemplate, scope: Scope): Verdict | undefined {
  const { folder, ng } = view;
  const attributes = isInline(node) ? node.templateAttrs : [...node.inputs, ...node.attributes];
  const name = attributes.find((each) => each.name === 'ngIf' || GATE.test(each.name))?.name;
  const isAlone = isInline(node) || !(node.references.length || node.outputs.length);
  if (!name || !isAlone || !attributes.every((each) => each.name.startsWith(name))) return undefined;
  const input = (suffix: string) => attributes.find((each) => each.name === name + suffix);
  const astOf = (suffix: string) => {
    const attribute = input(suffix);
    return attribute instanceof ng.TmplAstBoundAttribute ? attribute.value : undefined;
  };
  const valueOf = (suffix: string) => {
    const attribute = input(suffix);
    return attribute instanceof ng.TmplAstTextAttribute
      ? constant(attribute.value)
      : view.valueOf(astOf(suffix), scope);
  };

  if (name === 'ngIf') {
    const test = view.parse(astOf(''), scope);
    const passed = view.decide(test);
    const known = folder.evaluate(test);
    const other = astOf(passed ? 'Then' : 'Else');
    return passed === undefined
      ? undefined
      : { showsContent: passed && !other, other, context: { $implicit: known, ngIf: known } };
  }
  if (!isKey(folder, valueOf(''))) return undefined;
  const refuse = (reason: string) => void view.document.note(view.spanOf(input('')!.sourceSpan).start, reason);
  if (input('Domain')) return refuse('it may read from another domain');
  if (!fits(folder, valueOf('Default'))) return refuse('the value does not have the type that this read expects');
  const isSwitch = name.startsWith('boolean');
  const passed = !isSwitch && isUndefined(valueOf('Value')) ? true : passes(folder, valueOf('Value'));
  const context = {
    $implicit: constant(isSwitch ? Boolean(folder.value) : folder.value, true),
    evaluationDetails: featureOf(folder.value),
  };
  return passed === undefined
    ? undefined
    : { showsContent: passed, other: passed ? undefined : astOf('Else'), context };
}

/** Rewrites a template's content with its variables settled. Fails if one of them is still needed. */
function settle(view: View, node: Ast.TmplAstTemplate, scope: Scope, { context }: Verdict) {
  const whole = view.spanOf(node.sourceSpan);
  const variables = node.variables.map(({ name, value }): [string, Known | undefined] => [
    name,
    context[value || '$implicit'],
  ]);
  view.visitAll(node.children, view.bind(scope, variables, whole));
  return node.variables.every(({ name }) => !view.uses(name, whole));
}

/** The place of the `*directive="…"` of an element. */
function attributeOf(view: View, node: Ast.TmplAstTemplate): Span | undefined {
  const start = view.spanOf(node.templateAttrs[0]!.keySpan!).start - 1;
  const [written] =
    /^\*[\w-]+\s*=\s*("[^"]*"|'[^']*')/.exec(view.text.slice(start, view.spanOf(node.startSourceSpan).end)) ?? [];
  return written ? { start, end: start + written.length } : undefined;
}

function keepContent(view: View, node: Ast.TmplAstTemplate, scope: Scope, verdict: Verdict) {
  const outer = view.spanOf(node.sourceSpan);
  const attribute = isInline(node) ? attributeOf(view, node) : undefined;
  if (isInline(node) && !attribute) return false;
  if (attribute) view.removeAttribute(attribute);
  if (!view.isSelfContained(outer, outer) || !settle(view, node, scope, verdict)) return false;
  const rest =
    attribute &&
    view.text.slice(outer.start, attribute.start) +
      view.text.slice(attribute.end, view.spanOf(node.startSourceSpan).end);
  if (!rest || /^<ng-container\s*>$/.test(rest)) unwrapContent(view, outer, contentOf(view, node), scope);
  return true;
}

/** Puts the content of a named `<ng-template>` in a directive's place. */
function showOther(view: View, node: Ast.TmplAstTemplate, scope: Scope, verdict: Verdict) {
  const { text, edits } = view;
  const place = trim(text, view.spanOf(verdict.other!.sourceSpan));
  const name = text.slice(place.start, place.end);
  const [named, ...namesakes] = view.named.get(name) ?? [];
  if (!named || namesakes.length || named.node.inputs.length || named.node.attributes.length) return false;
  const source = view.spanOf(named.node.sourceSpan);
  const content = trim(text, contentOf(view, named.node));
  const outer = view.spanOf(node.sourceSpan);
  const words = new Set(text.slice(content.start, content.end).match(/[\w$]+/g));
  const isWithin = (offset: number) => source.start <= offset && offset < source.end;
  // Its names must mean the same in the new place, and a copy must not declare them again.
  const own = new Set(named.node.variables.map((each) => each.name));
  const borrows = view.declarations.some(
    (each) => words.has(each.name) && !own.has(each.name) && !isWithin(each.offset) && !view.named.has(each.name),
  );
  const isShared =
    text
      .slice(view.span.start, view.span.end)
      .split(new RegExp(`(?<![\\w$-])${name.replaceAll('$', '\\$')}(?![\\w$-])(?=\\s*[;"'|),])`)).length > 3;
  const declares = view.declarations.filter(({ offset }) => isWithin(offset)).length > 1;
  if (
    borrows ||
    isWithin(outer.start) ||
    !view.isSelfContained(content, source) ||
    (declares && (isShared || named.isDone))
  )
    return false;
  if (!named.isDone && !settle(view, named.node, { ...scope, parent: content }, verdict)) return false;
  Object.assign(named, { isDone: true, isCopied: true });

  const isText = !text.startsWith('<', content.start) || text[content.end - 1] !== '>';
  const [from, to] = [indentAt(text, content.start), indentAt(text, outer.start)];
  const canIndent = standsAlone(text, outer) && !/<(pre|textarea)\b/.test(text.slice(content.start, content.end));
  if (content.start === content.end) view.remove(outer);
  else if (isText || scope.isProjected)
    edits.replace(outer, () => `<ng-container>${edits.render(contentOf(view, named.node))}</ng-container>`);
  else
    edits.replace(outer, () =>
      canIndent ? edits.render(content).replaceAll(`\n${from}`, `\n${to}`) : edits.render(content),
    );
  return true;
}

/** Rewrites an `*ngIf` or a flag's directive, in either of their spellings, if the flag decides it. */
export function foldDirective(view: View, node: Ast.TmplAstTemplate, scope: Scope): boolean {
  const verdict = scope.isTranslated ? undefined : judge(view, node, scope);
  if (!verdict) return false;
  if (!verdict.showsContent && !verdict.other) return (view.remove(view.spanOf(node.sourceSpan)), true);
  const isDone = view.edits.attempt(() => (verdict.showsContent ? keepContent : showOther)(view, node, scope, verdict));
  if (!isDone)
    view.document.note(view.spanOf(node.sourceSpan).start, 'its content cannot leave the template that it is in');
  return isDone;
}
