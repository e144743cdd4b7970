import type T from 'typescript';
import type { Job } from '../model/job';
import { findAll } from '../model/syntax';
import type { Span } from '../text/lines';

/** A job at work on the syntax tree. */
export interface Folder extends Job {
  /** Rewrites a node that stays, and what is in it. */
  visit(node: T.Node | undefined): void;
}

export const editsOf = (job: Job, node: T.Node) => job.documentOf(node).edits;

/** The texts within a node whose lines must keep their indentation. */
export function verbatimIn(job: Job, node: T.Node): Span[] {
  const { ts } = job;
  return findAll(node, (each) => ts.isStringLiteralLike(each) || ts.isTemplateLiteralToken(each)).map(job.spanOf);
}

/** A node with the comments above it and at the end of its line; of those above, only the ones that `takes` accepts. */
export function withComments(job: Job, node: T.Node, takes?: (comment: string) => boolean): Span {
  const { ts } = job;
  const { base, source } = job.pieceOf(node);
  const span = job.spanOf(node);
  for (const { pos, end } of (ts.getLeadingCommentRanges(source.text, node.pos) ?? []).reverse()) {
    const isApart = /\n\s*\n/.test(source.text.slice(end, span.start - base));
    if (takes && (isApart || !takes(source.text.slice(pos, end)))) break;
    span.start = base + pos;
  }
  const trailing = takes ? undefined : ts.getTrailingCommentRanges(source.text, node.end)?.at(-1);
  return trailing ? { start: span.start, end: base + trailing.end } : span;
}

/** A comment that would pass to the next statement: its documentation, or an order to a tool. */
const isAttached = (comment: string) =>
  /^\/\*\*|-next-line|@ts-(expect-error|ignore)|prettier-ignore/.test(comment) &&
  !/@(license|jsx|file|jest|vitest)/.test(comment);

/** Removes a statement or a member. Ordinary comments around it stay. */
export const dropNode = (job: Job, node: T.Node) => editsOf(job, node).erase(withComments(job, node, isAttached));

/** Removes an item of a list with commas. They are put right in the end, when it is known which items stay. */
export function dropItem(job: Job, item: T.Node, list: T.NodeArray<T.Node>) {
  editsOf(job, item).replace(withComments(job, item, isAttached), '');
  job.documentOf(item).lists.add(list);
}

/** Tidies a list that `dropItem` has taken from. */
export function closeList(job: Job, list: T.NodeArray<T.Node>) {
  const { base, document } = job.pieceOf(list[0]!);
  const { edits, file } = document;
  const afterComma = (index: number) => base + (list[index + 1]?.pos ?? list.end);
  const spans = list.map((item) => withComments(job, item, isAttached));
  const isGone = (index: number) => edits.isRemoved(spans[index]!.start) && !edits.render(spans[index]).trim();
  const survivor = list.map((_, index) => isGone(index)).lastIndexOf(false);
  const last = list.length - 1;
  const tail =
    survivor < 0 || list.hasTrailingComma ? undefined : { start: spans[survivor]!.end, end: spans[last]!.end };
  const takesTail = tail && survivor < last && !/\n/.test(file.text.slice(tail.start, tail.end));
  if (takesTail) edits.replace(tail, '');
  else if (tail && survivor < last) edits.replace({ start: afterComma(survivor) - 1, end: afterComma(survivor) }, '');
  spans.forEach(({ start }, index) => {
    if (isGone(index) && !(takesTail && index > survivor)) edits.erase({ start, end: afterComma(index) });
  });
}

/** Lets the new code in `span` use an export, if its name is free in the file or is that export already. */
export function requireImport(job: Job, node: T.Node, span: Span, name: string, module: string) {
  const { ts } = job;
  const document = job.documentOf(node);
  const isFree = (document.identifiers.get(name) ?? []).every((each) => {
    const declaration = ts.isIdentifier(each) ? job.declarationOf(each) : undefined;
    const origin = job.originOf(each);
    return (
      !declaration ||
      (origin?.module === module && origin.name === name && !ts.isTypeOnlyImportDeclaration(declaration))
    );
  });
  if (isFree) document.needs.push({ span, at: node, name, module });
  return isFree;
}
