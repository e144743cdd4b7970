import type T from 'typescript';
import type { Job } from '../model/job';
import { declarationsIn, isReference, isVar } from '../model/syntax';
import { contains, endsLine, indentAt, lineEnding, startsLine, type Span } from '../text/lines';
import { editsOf, verbatimIn } from './folder';

/** Statements that stay of an `if` or a `switch`. */
interface Kept {
  /** The block, or the block of a `switch`, in which they stand. */
  scope: T.Node;
  statements: readonly T.Statement[];
  content: Span;
}

/** Whether statements mean the same without their braces: none of their names may meet another. */
function canSplice(job: Job, node: T.Statement, { scope, statements }: Kept) {
  const { ts } = job;
  const document = job.documentOf(node);
  const isScope = (each: T.Node) =>
    !document.spliced.has(each) &&
    (ts.isBlock(each) ||
      ts.isCaseBlock(each) ||
      ts.isSourceFile(each) ||
      ts.isModuleBlock(each) ||
      ts.isFunctionLike(each) ||
      ts.isIterationStatement(each, false) ||
      ts.isCatchClause(each));
  const target = ts.findAncestor(node.parent, isScope)!;
  const region = job.spanOf(
    target.parent && (ts.isFunctionLike(target.parent) || ts.isCatchClause(target.parent)) ? target.parent : target,
  );

  function meets(other: T.MemberName) {
    if (!ts.isIdentifier(other) || job.isRemoved(other) || contains(job.spanOf(scope), job.spanOf(other))) return false;
    if (!ts.isSourceFile(target) && !contains(region, job.spanOf(other))) return false;
    const declaration = job.declarationOf(other);
    if (!isReference(ts, other) && declaration?.name !== other) return ts.isStatement(other.parent);
    const home = declaration && !isVar(ts, declaration) && ts.findAncestor(declaration.parent, isScope);
    return !home || home === target || !ts.findAncestor(home, (each) => each === target);
  }

  const alive = statements.filter((statement) => !job.isRemoved(statement));
  const names = alive
    .flatMap((each) => declarationsIn(ts, each))
    .filter((each) => !isVar(ts, each) && !job.isRemoved(each))
    .map(({ name }) => name as T.Identifier);
  const disposes = alive.some(
    (each) => ts.isVariableStatement(each) && each.declarationList.flags & ts.NodeFlags.Using,
  );
  if (disposes || (names.length && ts.isCaseBlock(target))) return false;
  return names.every(
    ({ text }) =>
      !document.identifiers.get(text)!.some(meets) && !(ts.isSourceFile(target) && document.templateNames.has(text)),
  );
}

/**
 * Leaves statements as a block in the place of `outer`, a part of `node`. If `inList`, the braces go too, provided that
 * they can once all dead code is gone.
 */
export function keepBlock(job: Job, node: T.Statement, outer: Span, kept: Kept, inList: boolean) {
  const document = job.documentOf(node);
  const { edits } = document;
  const { content, scope, statements } = kept;
  const endsWithLine =
    !startsLine(edits.text, content.end) && edits.text.slice(content.start, content.end).includes('\n');
  const gap = job.ts.isBlock(scope)
    ? ''
    : endsWithLine
      ? lineEnding(edits.text) + indentAt(edits.text, outer.start)
      : ' ';
  edits.replace({ start: outer.start, end: content.start }, '{');
  edits.replace({ start: content.end, end: outer.end }, `${gap}}`);
  document.deferred.push(() => {
    // A comment at the end of the content would swallow what follows the block on its line.
    const endsInComment = /\/\/.*\s*$/.test(
      edits.text.slice(statements.at(-1) ? job.spanOf(statements.at(-1)!).end : content.start, content.end),
    );
    if (!inList || !canSplice(job, node, kept) || (endsInComment && !endsLine(edits.text, outer.end)))
      return void document.blocks.push(statements);
    edits.unwrap(outer, content, verbatimIn(job, scope));
    document.spliced.set(scope, statements);
  });
}

/** Adds the semicolons that statements need now that they have new neighbours. */
export function separate(job: Job, statements: readonly T.Statement[]) {
  const { ts } = job;
  if (!statements[0]) return;
  const edits = editsOf(job, statements[0]);
  const whole = { start: job.spanOf(statements[0]).start, end: job.spanOf(statements.at(-1)!).end };
  if (!edits.touches(whole)) return;
  const { spliced } = job.documentOf(statements[0]);
  const flatten = (node: T.Node): T.Node[] => {
    const parts = spliced.get(node);
    return parts ? parts.flatMap(flatten) : [node];
  };

  let previous: { node: T.Node; span: Span; code: string } | undefined;
  for (const node of statements.flatMap(flatten)) {
    const span = job.spanOf(node);
    if (edits.isErased(span)) continue;
    const code = edits.render(span).trim();
    if (!code) continue;
    const isClosed = (before: T.Node, text: string) =>
      text.endsWith(';') ||
      (text.endsWith('}') &&
        !ts.isExpressionStatement(before) &&
        !ts.isVariableStatement(before) &&
        !ts.isReturnStatement(before) &&
        !ts.isIfStatement(before));
    if (previous && !isClosed(previous.node, previous.code)) {
      const between = { start: previous.span.end, end: span.start };
      const isNew =
        edits.touches({ start: between.start - 1, end: between.end + 1 }) || code[0] !== edits.text[span.start];
      if (isNew && !edits.keepsLineBreak(between) && !code.startsWith(';')) edits.insert(previous.span, 'end', ';');
      else if (isNew && /^([([`+\-<]|\/[^/*])/.test(code)) edits.insert(span, 'start', ';');
    }
    previous = { node, span, code };
  }
}
