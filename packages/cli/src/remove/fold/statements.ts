import type T from 'typescript';
import { branchOf, decided } from '../evaluate/truth';
import { nameOf } from '../model/syntax';
import { endsLine, indentAt, lineEnding, trim, type Span } from '../text/lines';
import { keepBlock } from './blocks';
import { breaksIn, declaresForOthers, leaves, takenBranch, takenClauses, vanishes } from './flow';
import { dropNode, editsOf, verbatimIn, withComments, type Folder } from './folder';
import { effectOf } from './reduce';

const inside = ({ start, end }: Span): Span => ({ start: start + 1, end: end - 1 });

/** Where a branch ends, with the comment on its line unless that would swallow the code after the `if`. */
function endOfBranch(folder: Folder, node: T.IfStatement, branch: T.Statement) {
  const isLast = endsLine(editsOf(folder, node).text, folder.spanOf(node).end);
  return (isLast ? withComments(folder, branch) : folder.spanOf(branch)).end;
}

/** Drops a `return;` that the flag has made the end of its function. */
function dropFinalReturn(folder: Folder, node: T.IfStatement, last: T.Statement | undefined) {
  const { ts } = folder;
  const body = node.parent;
  if (!last || !ts.isReturnStatement(last) || last.expression || !ts.isBlock(body) || !ts.isFunctionLike(body.parent))
    return;
  folder.documentOf(node).deferred.push(() => {
    const rest = body.statements.slice(body.statements.indexOf(node) + 1);
    if (!rest.every((each) => editsOf(folder, node).isErased(folder.spanOf(each)) || ts.isFunctionDeclaration(each)))
      return;
    const isAll = last.parent === node && folder.isPure(node.expression);
    if (isAll || last.parent !== node) editsOf(folder, node).erase(folder.spanOf(isAll ? node : last));
  });
}

function foldUndecidedIf(folder: Folder, node: T.IfStatement) {
  const { elseStatement, thenStatement, expression } = node;
  const { start, end } = folder.spanOf(node);
  if (branchOf(folder, expression) !== undefined) {
    folder.documentOf(node).note(start, 'its dead branch declares a variable that other code uses');
  }
  folder.visit(expression);
  folder.visit(thenStatement);
  // Without its `else`, an inner `if` would take that of an outer one.
  const guardsElse = folder.ts.findAncestor(
    node,
    ({ parent }) =>
      !folder.ts.isStatement(parent) ||
      folder.ts.isBlock(parent) ||
      (folder.ts.isIfStatement(parent) && parent.end > node.end),
  )?.parent;
  if (elseStatement && vanishes(folder, elseStatement) && !(guardsElse && folder.ts.isIfStatement(guardsElse))) {
    editsOf(folder, node).replace({ start: endOfBranch(folder, node, thenStatement), end }, '');
  } else folder.visit(elseStatement);
}

function foldIf(folder: Folder, node: T.IfStatement, inList: boolean) {
  const { ts } = folder;
  const taken = takenBranch(folder, node);
  if (!taken) return foldUndecidedIf(folder, node);
  const document = folder.documentOf(node);
  const { edits } = document;
  const kept = taken.kept && !vanishes(folder, taken.kept) ? taken.kept : undefined;
  const outer = folder.spanOf(node);
  const effect = folder.isPure(node.expression) ? undefined : effectOf(folder, node.expression);

  if (effect) {
    const [open, close] = /^(\{|function|class|async)/.test(effect.getText()) ? ['(', ')'] : ['', ''];
    const { start, end } = folder.spanOf(effect);
    const next = kept ? folder.spanOf(kept).start : outer.end;
    const gap = !kept ? '' : inList ? lineEnding(edits.text) + indentAt(edits.text, outer.start) : ' ';
    if (!inList) edits.insert(outer, 'end', ' }');
    edits.replace({ start: outer.start, end: start }, inList ? open : `{ ${open}`);
    edits.replace({ start: end, end: next }, `${close};${gap}`);
    folder.visit(effect);
    outer.start = next;
  }
  if (!kept) return;
  if (inList) document.spliced.set(node, effect ? [effect, kept] : [kept]);
  if (ts.isBlock(kept)) {
    dropFinalReturn(folder, node, kept.statements.at(-1));
    keepBlock(
      folder,
      node,
      outer,
      { scope: kept, statements: kept.statements, content: inside(folder.spanOf(kept)) },
      inList,
    );
    return foldStatements(folder, kept.statements);
  }
  dropFinalReturn(folder, node, kept);
  const inner = { ...withComments(folder, kept), end: Math.min(endOfBranch(folder, node, kept), outer.end) };
  edits.keep(outer, effect ? { ...inner, start: outer.start } : inner, verbatimIn(folder, kept));
  foldStatement(folder, kept, inList);
}

function foldSwitch(folder: Folder, node: T.SwitchStatement, inList: boolean) {
  const { ts } = folder;
  const document = folder.documentOf(node);
  const { edits } = document;
  const outer = folder.spanOf(node);
  const taken = takenClauses(folder, node);
  if (!taken) {
    if (decided(folder, node.expression))
      document.note(outer.start, 'it cannot be told which case runs, or the others cannot go');
    return void node.forEachChild(folder.visit);
  }
  const labelOf = (clause: T.CaseOrDefaultClause) => ({
    start: withComments(folder, clause, (comment) => /falls?.?through/i.test(comment)).start,
    end: folder.pieceOf(node).base + clause.statements.pos,
  });
  const [first, ...later] = taken.clauses;
  for (const clause of later) edits.erase(labelOf(clause));

  const [only, ...others] = taken.statements.filter((each) => breaksIn(folder, each)[0] !== each);
  const block = only && !others.length && ts.isBlock(only) ? only : undefined;
  const all = block ? [...block.statements] : taken.statements;
  const final = taken.statements.at(-1)!;
  const exit = [all.at(-1), ts.isBlock(final) ? final.statements.at(-1) : undefined].find(
    (each) => each && breaksIn(folder, each)[0] === each,
  );
  const needsSwitch = all.some((each) => breaksIn(folder, each).some((found) => found !== exit));
  if (needsSwitch) {
    // A `break` in its midst needs a `switch` to leave.
    const { start, end } = inside(folder.spanOf(node.caseBlock));
    const label = labelOf(first!);
    const rest = trim(edits.text, { start: withComments(folder, final).end, end });
    edits.replace({ start: trim(edits.text, { start, end }).start, end: label.end }, 'default:');
    if (rest.start < rest.end) edits.erase(rest);
    folder.visit(node.expression);
    document.blocks.push(taken.statements);
    return foldStatements(folder, taken.statements);
  }
  if (exit) edits.erase(folder.spanOf(exit));
  const content = block
    ? inside(folder.spanOf(block))
    : { start: labelOf(first!).end, end: withComments(folder, final).end };
  const statements = all.filter((each) => each !== exit);
  const scope = block ?? node.caseBlock;
  if (inList) document.spliced.set(node, [scope]);
  keepBlock(folder, node, outer, { scope, statements, content }, inList);
  foldStatements(folder, statements);
}

/** Rewrites a statement, which stands among others or else is the body of an `if`, a loop or a label. */
export function foldStatement(folder: Folder, node: T.Statement, inList: boolean): void {
  const { ts } = folder;
  if (!ts.isBlock(node) && vanishes(folder, node)) {
    if (inList) dropNode(folder, node);
    else editsOf(folder, node).replace(folder.spanOf(node), '{}');
  } else if (ts.isIfStatement(node)) foldIf(folder, node, inList);
  else if (ts.isSwitchStatement(node)) foldSwitch(folder, node, inList);
  else if (ts.isBlock(node)) foldBlock(folder, node.statements);
  else node.forEachChild(folder.visit);
}

/** Rewrites statements, and drops those that an early exit now cuts off. Declarations wait for the count of their uses. */
function foldStatements(folder: Folder, statements: readonly T.Statement[]) {
  const { ts } = folder;
  let state: 'running' | 'cut off' | 'dead before' = 'running';
  for (const statement of statements) {
    const declares = ts.isVariableStatement(statement) || nameOf(statement) !== undefined;
    if (state === 'cut off' && !declares && !declaresForOthers(folder, [statement])) {
      editsOf(folder, statement).erase(withComments(folder, statement));
      continue;
    }
    if (state === 'cut off' && !ts.isFunctionDeclaration(statement))
      folder.documentOf(statement).unreachable.add(statement);
    foldStatement(folder, statement, true);
    if (state === 'running' && !ts.isSourceFile(statement.parent) && leaves(folder, statement)) {
      state = leaves(folder, statement, false) ? 'dead before' : 'cut off';
    }
  }
}

export function foldBlock(folder: Folder, statements: readonly T.Statement[]) {
  if (statements[0]) folder.documentOf(statements[0]).blocks.push(statements);
  foldStatements(folder, statements);
}
