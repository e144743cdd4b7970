import type T from 'typescript';
import { builtInOf } from '../evaluate/calls';
import { branchOf, decided } from '../evaluate/truth';
import type { Job } from '../model/job';
import { isPrimitive } from '../model/known';
import { findAll } from '../model/syntax';
import { reduce } from './reduce';

const EFFECTS = /^(use(Layout|Insertion)?Effect|onMounted|watchEffect|effect)$/;

const within = (node: T.Node, part: T.Node) => part.pos <= node.pos && node.end <= part.end;

/** Whether other code uses a variable that these parts declare, as it can a `var` or a variable of another `case`. */
export function declaresForOthers(job: Job, parts: readonly T.Node[]) {
  const { ts } = job;
  const declares = (node: T.Node) =>
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node);
  return parts
    .flatMap((part) =>
      findAll(
        part,
        (node): node is T.NamedDeclaration => declares(node),
        (node) => !ts.isFunctionLike(node),
      ),
    )
    .filter(({ name }) => name && ts.isIdentifier(name))
    .some((declaration) => job.referencesOf(declaration).some((name) => !parts.some((part) => within(name, part))));
}

/** The branch that an `if` always takes, if the other can go. */
export function takenBranch(job: Job, node: T.IfStatement) {
  const passes = branchOf(job, node.expression);
  if (passes === undefined) return undefined;
  const [kept, dropped] = passes ? [node.thenStatement, node.elseStatement] : [node.elseStatement, node.thenStatement];
  return dropped && declaresForOthers(job, [dropped]) ? undefined : { kept };
}

/** The `break`s in a statement that leave the `switch` around it. */
export const breaksIn = ({ ts }: Job, statement: T.Statement) => {
  const catches = (node: T.Node) => ts.isSwitchStatement(node) || ts.isIterationStatement(node, false);
  const found = catches(statement) ? [] : findAll(statement, ts.isBreakStatement, (node) => !catches(node));
  return found.filter(({ label }) => !label);
};

/** The clauses that a `switch` always runs, and their statements, if the rest can go. */
export function takenClauses(job: Job, node: T.SwitchStatement) {
  const { ts } = job;
  const subject = decided(job, node.expression);
  if (!isPrimitive(subject) || !job.isPure(node.expression)) return undefined;
  const all = node.caseBlock.clauses;
  let first = all.findIndex(ts.isDefaultClause);
  for (const [index, clause] of all.entries()) {
    if (ts.isDefaultClause(clause)) continue;
    const label = job.evaluate(clause.expression);
    if (!isPrimitive(label) || !job.isPure(clause.expression)) return undefined;
    if (label.value !== subject.value) continue;
    first = index;
    break;
  }
  const reachable = first < 0 ? [] : all.slice(first).flatMap((clause) => [...clause.statements]);
  const statements = reachable.slice(0, reachable.findIndex((each) => leaves(job, each)) + 1 || undefined);
  const dropped = all.flatMap((clause) => clause.statements.filter((each) => !statements.includes(each)));
  if (declaresForOthers(job, dropped)) return undefined;
  const [from, to] = [statements[0], statements.at(-1)].map((each) => all.indexOf(each?.parent as T.CaseClause));
  return { statements, clauses: all.slice(from, to! + 1) };
}

/** Whether what follows a statement never runs: once the flag is gone, or even while it is there. */
export function leaves(job: Job, node: T.Statement | undefined, folded = true): boolean {
  const { ts } = job;
  if (!node) return false;
  if (ts.isBlock(node)) return node.statements.some((each) => leaves(job, each, folded));
  if (ts.isIfStatement(node)) {
    const taken = folded && takenBranch(job, node);
    return taken
      ? leaves(job, taken.kept)
      : leaves(job, node.thenStatement, folded) && leaves(job, node.elseStatement, folded);
  }
  if (ts.isSwitchStatement(node)) {
    const statements = (folded && takenClauses(job, node)?.statements) || [];
    return leaves(job, statements.at(-1)) && !statements.some((each) => breaksIn(job, each).length);
  }
  return ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
}

/** The `return;` that is all that is left of a statement. */
function isBareReturn(job: Job, node: T.Statement | undefined): boolean {
  const { ts } = job;
  if (node && ts.isBlock(node)) return isBareReturn(job, node.statements[0]);
  if (node && ts.isIfStatement(node))
    return job.isPure(node.expression) && isBareReturn(job, takenBranch(job, node)?.kept);
  return Boolean(node && ts.isReturnStatement(node) && !node.expression);
}

/** Whether a call is to a hook whose function the flag has emptied. */
function isIdleEffect(job: Job, call: T.Node) {
  const { ts } = job;
  if (!ts.isCallExpression(call) || !EFFECTS.test(builtInOf(job, call) ?? '')) return false;
  const [callback, ...rest] = call.arguments;
  if (
    !callback ||
    !ts.isArrowFunction(callback) ||
    !ts.isBlock(callback.body) ||
    !rest.every((each) => job.isPure(each))
  )
    return false;
  const { statements } = callback.body;
  const first = statements.find((each) => !vanishes(job, each));
  return first ? ts.isIfStatement(first) && isBareReturn(job, first) : statements.length > 0;
}

/** Whether the flag leaves nothing of a statement. */
export function vanishes(job: Job, node: T.Statement): boolean {
  const { ts } = job;
  if (ts.isBlock(node)) return node.statements.length > 0 && node.statements.every((each) => vanishes(job, each));
  if (ts.isExpressionStatement(node)) {
    const left = reduce(job, node.expression).node;
    return left === node.expression ? isIdleEffect(job, left) : job.isPure(left);
  }
  if (ts.isSwitchStatement(node)) {
    return Boolean(
      takenClauses(job, node)?.statements.every((each) => breaksIn(job, each)[0] === each || vanishes(job, each)),
    );
  }
  if (ts.isWhileStatement(node)) {
    return branchOf(job, node.expression) === false && job.isPure(node.expression) && !declaresForOthers(job, [node]);
  }
  if (!ts.isIfStatement(node)) return false;
  const taken = takenBranch(job, node);
  const branches = taken ? [taken.kept] : [node.thenStatement, node.elseStatement];
  return branches.every((branch) => !branch || vanishes(job, branch)) && job.isPure(node.expression);
}
