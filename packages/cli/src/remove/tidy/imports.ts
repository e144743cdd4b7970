import type T from 'typescript';
import { dropItem, dropNode, editsOf } from '../fold/folder';
import type { Piece } from '../model/document';
import type { Job } from '../model/job';
import { declarationsIn, findAll, isJsx } from '../model/syntax';
import { endsLine, indentAt, lineEnding, lineStart, nextLine } from '../text/lines';

export function dropImport(job: Job, node: T.ImportSpecifier | T.ImportClause | T.NamespaceImport) {
  const { ts } = job;
  const statement = ts.findAncestor(node, ts.isImportDeclaration)!;
  // The classic JSX transform uses these without naming them.
  const isFactory =
    /^(React|h|Fragment|jsx)$/.test(node.name!.text) &&
    !/react.* Fragment$/.test(`${statement.moduleSpecifier.getText()} ${node.name!.text}`);
  if (
    isFactory &&
    findAll(node.getSourceFile(), (each) => isJsx(ts, each)).some(
      (each) => !editsOf(job, node).isErased(job.spanOf(each)),
    )
  )
    return false;

  const edits = editsOf(job, node);
  const { name, namedBindings: named } = statement.importClause!;
  const stays = (each: T.NamedDeclaration) => each !== node && !job.isRemoved(each.name!);
  const keepsDefault = name && stays(statement.importClause!);
  const keepsNamed = named && (ts.isNamedImports(named) ? named.elements.some(stays) : stays(named));
  if (!keepsDefault && !keepsNamed) {
    edits.replace(job.spanOf(statement), '');
    job.documentOf(node).emptyImports.push(statement);
  } else if (!keepsNamed) edits.replace({ start: job.spanOf(name!).end, end: job.spanOf(named!).end }, '');
  else if (ts.isImportSpecifier(node)) dropItem(job, node, node.parent.elements);
  else edits.replace({ start: job.spanOf(name!).start, end: job.spanOf(named).start }, '');
  return true;
}

/** Whether the top-level names of a file would be global to TypeScript, were it not for its imports. */
function needsModuleScope(job: Job, node: T.Node) {
  const { ts } = job;
  const { document, source, style } = job.pieceOf(node);
  const rest = source.statements.filter(
    (each) => !ts.isImportDeclaration(each) && !document.edits.isErased(job.spanOf(each)),
  );
  const exports = (each: T.Statement) => /^(@[^]*\b)?export\b/.test(each.getText());
  const isScoped = (each: T.Statement) => declarationsIn(ts, each).length > 0 || /\bawait\b/.test(each.getText());
  return Boolean(style.typed) && !document.isVue && !rest.some(exports) && rest.some(isScoped);
}

/** Adds the imports and constants that a script's new code needs, and closes the gaps of the imports that are gone. */
export function settleImports(job: Job, { document, source, base, style }: Piece) {
  const { ts } = job;
  const { edits } = document;
  const { text } = edits;
  const eol = lineEnding(text);
  const live = document.needs.filter(({ at, span }) => at.getSourceFile() === source && !edits.isSwallowed(span));
  const needs = [...new Map(live.map((need) => [need.name, need])).values()];
  const imports = source.statements.filter(ts.isImportDeclaration);
  const [first] = source.statements;
  const semicolon = first && !/;\s*$/m.test(source.text) ? '' : ';';
  const indent = first ? indentAt(text, job.spanOf(first).start) : '';

  const lines: string[] = [];
  const constants: string[] = [];
  for (const need of needs) {
    if ('code' in need) constants.push(`const ${need.name} = ${need.code}${semicolon}`);
    if ('code' in need || job.topLevel(document, need.name)) continue;
    const sibling = imports
      .filter(
        (each) => (each.moduleSpecifier as T.StringLiteral).text === need.module && !each.importClause?.isTypeOnly,
      )
      .flatMap((each) => findAll(each, ts.isImportSpecifier))
      .find((each) => !job.isRemoved(each));
    if (sibling) edits.insert(job.spanOf(sibling), 'start', `${need.name}, `);
    else lines.push(`import { ${need.name} } from ${style.quote}${need.module}${style.quote}${semicolon}`);
  }

  const empty = document.emptyImports.filter((each) => each.getSourceFile() === source);
  if (lines.length && empty.length) edits.replace(job.spanOf(empty.shift()!), lines.splice(0).join(eol + indent));
  if (constants.length && !lines.length && empty.length === imports.length && empty.length) {
    edits.replace(job.spanOf(empty.pop()!), constants.splice(0).join(eol + indent));
  }
  if (empty.length === imports.length && !lines.length && empty[0] && needsModuleScope(job, empty[0])) {
    edits.replace(job.spanOf(empty.pop()!), `export {}${semicolon}`);
  }
  for (const statement of empty) dropNode(job, statement);
  if (!lines.length && !constants.length) return;

  const isHead = (each: T.Statement) =>
    ts.isImportDeclaration(each) || (ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression));
  const last = source.statements[source.statements.findIndex((each) => !isHead(each)) - 1];
  const block = (items: string[]) => items.map((item) => indent + item + eol).join('');
  if (!last)
    return edits.insertAt(
      Math.max(base, lineStart(text, base + first!.getStart(source, true))),
      block([...lines, ...constants]) + eol,
    );
  const { end } = job.spanOf(last);
  const added = block(lines) + (constants.length ? eol + block(constants) : '');
  if (endsLine(text, end)) edits.insertAt(nextLine(text, end), added);
  else edits.insertAt(end, eol + added);
}
