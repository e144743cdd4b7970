import type T from 'typescript';
import { dropItem, dropNode, editsOf, verbatimIn, withComments } from '../fold/folder';
import type { Document } from '../model/document';
import type { Job } from '../model/job';
import { bare, decoratorsOf, declarationsIn, hasModifier, nameOf } from '../model/syntax';
import { wordPattern } from '../model/words';
import { contains } from '../text/lines';
import { dropImport } from './imports';
import { isMadeUnused, localUses, standsForFlag, usesElsewhere } from './uses';

function dropVariable(job: Job, node: T.VariableDeclaration) {
  const { ts } = job;
  const list = node.parent;
  if (!ts.isVariableDeclarationList(list) || !ts.isVariableStatement(list.parent) || list.flags & ts.NodeFlags.Using)
    return false;
  const statement = list.parent;
  const isAlone = list.declarations.every((each) => each === node || job.isRemoved(each));
  const inList = 'statements' in statement.parent;
  if (job.isPure(node.initializer)) {
    if (!isAlone) dropItem(job, node, list.declarations);
    else if (inList) dropNode(job, statement);
    return !isAlone || inList;
  }
  // What gave it its value still runs.
  const effect = bare(ts, node.initializer!);
  const edits = editsOf(job, node);
  if (list.declarations.length > 1 || /^(\{|function|class|async)/.test(edits.render(job.spanOf(effect)))) return false;
  edits.keep(
    { start: job.spanOf(statement).start, end: job.spanOf(node).end },
    job.spanOf(effect),
    verbatimIn(job, effect),
  );
  return true;
}

function dropBinding(job: Job, node: T.BindingElement): boolean {
  const { ts } = job;
  const pattern = node.parent;
  const elements = (pattern.elements as T.NodeArray<T.Node>).filter(ts.isBindingElement);
  const others = elements.filter((each) => each !== node && !job.isRemoved(each));
  const isComputed = node.propertyName && ts.isComputedPropertyName(node.propertyName);
  // A rest element would gain the field.
  if (!job.isPure(node.initializer) || isComputed || others.some((each) => each.dotDotDotToken)) return false;
  const holder = pattern.parent;
  if (
    !others.length &&
    (ts.isBindingElement(holder)
      ? dropBinding(job, holder)
      : ts.isVariableDeclaration(holder) && dropVariable(job, holder))
  ) {
    return true;
  }
  if (!others.length && ts.isParameter(holder)) {
    const { parameters } = holder.parent;
    // A written type is part of the function's signature, and its callers pass it.
    const isSpare =
      !holder.type &&
      !holder.initializer &&
      parameters.at(-1) === holder &&
      ts.isArrowFunction(holder.parent) &&
      !ts.isVariableDeclaration(holder.parent.parent);
    if (isSpare) dropItem(job, holder, parameters);
    else editsOf(job, node).replace(job.spanOf(pattern), ts.isArrayBindingPattern(pattern) ? '[]' : '{}');
  } else if (ts.isArrayBindingPattern(pattern) && others.some((each) => each.pos > node.pos))
    editsOf(job, node).replace(job.spanOf(node), '');
  else dropItem(job, node, pattern.elements);
  return true;
}

function drop(job: Job, node: T.NamedDeclaration): boolean {
  const { ts } = job;
  if (ts.isVariableDeclaration(node)) return dropVariable(job, node);
  if (ts.isBindingElement(node)) return dropBinding(job, node);
  if (ts.isImportSpecifier(node) || ts.isImportClause(node) || ts.isNamespaceImport(node)) return dropImport(job, node);
  const runs = (member: T.Node) =>
    hasModifier(ts, member, 'Static') || ts.isClassStaticBlockDeclaration(member) || decoratorsOf(ts, member).length;
  const isInert = ts.isClassDeclaration(node)
    ? ![node, ...node.members].some(runs) && !node.heritageClauses
    : ts.isFunctionDeclaration(node) ||
      ts.isEnumDeclaration(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node);
  // Overloads and merged declarations would have to go together.
  const siblings = (node.parent as Partial<T.Block>).statements;
  if (!isInert || siblings?.filter((each) => nameOf(each) === nameOf(node)).length !== 1) return false;
  dropNode(job, node);
  return true;
}

function isUnused(job: Job, node: T.NamedDeclaration) {
  const { ts } = job;
  const uses = localUses(job, node);
  if (hasModifier(ts, node, 'Ambient') || uses.includes(true)) return false;
  const document = job.documentOf(node);
  // The top of a script that is no module is global.
  const isGlobal =
    job.topLevel(document, nameOf(node)!) === node && !ts.isExternalModule(node.getSourceFile()) && !document.isVue;
  if (!hasModifier(ts, node, 'Export') && !isGlobal) return isMadeUnused(uses);
  if (hasModifier(ts, node, 'Default') || !(isGlobal || standsForFlag(job, node))) return false;
  const name = nameOf(node)!;
  const elsewhere = usesElsewhere(job, wordPattern(name), job.words.filesWith(name), [document]);
  // An export that only its own file used may be there for those who install the package.
  return isMadeUnused(isGlobal ? [...uses, ...elsewhere] : elsewhere);
}

/** The declarations that may have lost a use: in this file, or by being exported, in another. */
function candidatesIn(job: Job, document: Document) {
  const { ts } = job;
  const found = new Set<T.NamedDeclaration | undefined>();
  for (const names of document.edits.isEmpty ? [] : document.identifiers.values()) {
    for (const name of names) {
      if (!ts.isIdentifier(name) || !job.isRemoved(name)) continue;
      const type = () =>
        names
          .map(({ parent }) => parent)
          .find((each) => ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each));
      found.add(job.declarationOf(name) ?? (ts.isTypeReferenceNode(name.parent) ? type() : undefined));
    }
  }
  if (document.isVue) for (const name of document.templateNames.keys()) found.add(job.topLevel(document, name));
  const exports = document.scripts.flatMap(({ source }) =>
    source.statements.flatMap((each) => declarationsIn(ts, each)),
  );
  for (const each of exports) if (hasModifier(ts, each, 'Export')) found.add(each);
  return [...found].filter((each) => !!each);
}

/** Drops the variables, functions, types and imports of a file that have lost their last use. Says whether it did. */
export function dropUnusedNames(job: Job, document: Document) {
  const { ts } = job;
  let changed = false;
  for (const statement of document.unreachable) {
    const declarations = declarationsIn(ts, statement);
    const within = job.spanOf(statement);
    const isUsed = (each: T.NamedDeclaration) =>
      ts.isTypeAliasDeclaration(each) || ts.isInterfaceDeclaration(each)
        ? localUses(job, each).includes(true)
        : job.referencesOf(each).some((name) => !job.isRemoved(name) && !contains(within, job.spanOf(name)));
    if (declarations.some(isUsed)) continue;
    document.unreachable.delete(statement);
    document.edits.erase(withComments(job, statement));
    changed = true;
  }
  for (const node of candidatesIn(job, document)) {
    if (job.isRemoved(node.name!) || document.unreachable.has(ts.findAncestor(node, ts.isStatement)!)) continue;
    if (isUnused(job, node) && drop(job, node)) changed = true;
  }
  return changed;
}
