import type * as Ast from '@angular/compiler';
import { decided } from '../evaluate/truth';
import { carries, isPrimitive, type Known } from '../model/known';
import type { Span } from '../text/lines';
import { contentOf, unwrapContent, type Scope, type View } from './angularView';
import { liveBranches } from './markup';

type Block = Pick<Ast.TmplAstIfBlockBranch, 'children' | 'sourceSpan' | 'startSourceSpan' | 'endSourceSpan'>;

/** Leaves the content of one block in the place of a whole `@if` or `@switch`. */
function keepOnly(view: View, outer: Span, block: Block, scope: Scope, alias?: [string, Known | undefined]) {
  const content = contentOf(view, block);
  if (scope.isTranslated || !view.isSelfContained(content, outer)) return false;
  return view.edits.attempt(() => {
    view.visitAll(block.children, {
      ...view.bind(scope, alias ? [alias] : [], view.spanOf(block.sourceSpan)),
      parent: content,
    });
    if (alias && view.uses(alias[0], content)) return false;
    const [only, ...others] = block.children.filter(
      (child) => !(child instanceof view.ng.TmplAstText) || child.value.trim(),
    );
    unwrapContent(view, outer, content, scope, !others.length && only instanceof view.ng.TmplAstElement);
    return true;
  });
}

export function foldIfBlock(view: View, node: Ast.TmplAstIfBlock, scope: Scope) {
  const { edits } = view;
  const branches = node.branches.map((block) => ({
    block,
    test: view.parse(block.expression, scope, !block.expressionAlias),
  }));
  const outer = {
    start: view.spanOf(node.branches[0]!.sourceSpan).start,
    end: view.spanOf(node.branches.at(-1)!.endSourceSpan!).end,
  };
  const { live, certain } = liveBranches(branches, ({ block, test }) =>
    !block.expression ? true : scope.isTranslated ? undefined : view.decide(test),
  );
  if (!live.length) return view.remove(outer);
  if (certain && certain === live[0]) {
    const name = certain.block.expressionAlias?.name;
    if (keepOnly(view, outer, certain.block, scope, name ? [name, view.folder.evaluate(certain.test)] : undefined))
      return;
  }

  let reached = outer.start;
  for (const branch of branches) {
    const { block, test } = branch;
    const head = view.spanOf(block.startSourceSpan);
    const { end } = view.spanOf(block.endSourceSpan!);
    const isFirst = branch === live[0];
    if (!live.includes(branch)) {
      if (reached > outer.start) edits.replace({ start: reached, end }, '');
      if (reached > outer.start) reached = end;
      continue;
    }
    if (isFirst && branch !== branches[0]) {
      const opening = block.expression ? view.text.indexOf('(', head.start) : head.end - 1;
      edits.replace({ start: outer.start, end: opening }, block.expression ? '@if ' : '@if (true) ');
    }
    if (!isFirst && branch === certain && block.expression && !block.expressionAlias) edits.replace(head, '@else {');
    else view.fold(test);
    view.visitAll(block.children, { ...scope, parent: contentOf(view, block) });
    reached = end;
  }
}

/** From Angular 21.1 on, several cases can share their content. */
type Group = Block & { cases?: Pick<Ast.TmplAstIfBlockBranch, 'expression'>[]; expression?: Ast.AST | null };

export function foldSwitchBlock(view: View, node: Ast.TmplAstSwitchBlock, scope: Scope): boolean {
  const { folder } = view;
  const test = view.parse(node.expression, scope);
  const subject = test && decided(folder, test);
  if (!isPrimitive(subject) || !folder.isPure(test) || scope.isTranslated) return false;
  const { groups, cases } = node as unknown as { groups?: Group[]; cases: Group[] };
  const labels = (groups ?? cases).flatMap((group) =>
    (group.cases ?? [group]).map(({ expression }) => ({
      group,
      isDefault: !expression,
      known: expression && view.valueOf(expression, scope),
    })),
  );
  const match = labels.find(
    ({ isDefault, known }) =>
      !isDefault && (!isPrimitive(known ?? undefined) || (known as Known & { value: unknown }).value === subject.value),
  );
  const outer = view.spanOf(node.sourceSpan);
  const taken = match ?? labels.find(({ isDefault }) => isDefault);
  if (!taken) return (view.remove(outer), true);
  if ((taken.isDefault || taken.known) && keepOnly(view, outer, taken.group, scope)) return true;
  view.document.note(outer.start, 'it cannot be told which case shows, or the others cannot go');
  return false;
}

/** Inlines a `@let` that the flag decides, in the nodes that `visitRest` rewrites. */
export function foldLet(view: View, node: Ast.TmplAstLetDeclaration, scope: Scope, visitRest: (scope: Scope) => void) {
  const expression = view.parse(node.value, scope);
  const known = view.folder.evaluate(expression);
  const isOurs = carries(known) && view.folder.isPure(expression);
  visitRest(isOurs ? view.bind(scope, [[node.name, known]], scope.parent) : scope);
  const { start, end } = view.spanOf(node.sourceSpan);
  const isWaiting = [...view.named.values()]
    .flat()
    .some(({ node: { sourceSpan }, isDone }) => !isDone && sourceSpan.toString().includes(node.name));
  if (!isOurs || isWaiting || view.uses(node.name, scope.parent)) view.fold(expression);
  else view.remove({ start, end: view.text[end - 1] === ';' ? end : end + 1 });
}
