import type T from 'typescript';
import { isKey } from '../evaluate/apis';
import { isReplaceable, membersOf } from '../evaluate/bindings';
import { isFlagService } from '../evaluate/purity';
import { dropItem, dropNode } from '../fold/folder';
import type { Document } from '../model/document';
import type { Job } from '../model/job';
import {
  bare,
  componentOptions,
  decoratorsOf,
  findAll,
  hasModifier,
  nameOf,
  propertyOf,
  wrapped,
} from '../model/syntax';
import { wordPattern } from '../model/words';
import { isMadeUnused, memberUses, standsForFlag } from './uses';

/** What shows that a template uses Angular's or Halyard's directive or pipe. */
const MARKS: Record<string, string> = {
  NgIf: 'ngIf',
  NgFor: 'ngFor',
  NgForOf: 'ngFor',
  NgClass: 'ngClass',
  AsyncPipe: '\\|\\s*async',
  FlagsModule: '(boolean|string|number|object)FeatureFlag',
};

function dropFromClass(job: Job, member: T.NamedDeclaration, owner: T.ClassLikeDeclaration) {
  const { ts } = job;
  const name = nameOf(member);
  const namesakes = membersOf(job, owner).filter((each) => nameOf(each) === name);
  if (!name || job.isRemoved(member) || namesakes.length > 1 || decoratorsOf(ts, member).length) return false;
  const isPrivate = name.startsWith('#') || hasModifier(ts, member, 'Private');
  const initializer = ts.isPropertyDeclaration(member) ? member.initializer : undefined;
  const isService = ts.isParameter(member)
    ? isFlagService(member.type)
    : initializer &&
      ts.isCallExpression(initializer) &&
      (isFlagService(initializer.arguments[0]) || /^injectFlagClient\b/.test(initializer.getText()));
  const isOwn = isPrivate || (hasModifier(ts, member, 'Protected') && componentOptions(ts, owner));
  if (
    !(ts.isParameter(member) ? isService : isOwn || isService || standsForFlag(job, member)) ||
    !job.isPure(initializer)
  )
    return false;
  // A base class or an interface may ask for it.
  const isAskedFor = owner.heritageClauses?.some(
    ({ token, types }) =>
      token === ts.SyntaxKind.ExtendsKeyword || types.some((type) => !/^(On|After|Do)[A-Z]/.test(type.getText())),
  );
  if (!isPrivate && (isAskedFor || /^ng[A-Z]/.test(name))) return false;
  if (!isMadeUnused(memberUses(job, member, owner, !isPrivate)) || (!isPrivate && isReplaceable(job, owner)))
    return false;
  if (!ts.isParameter(member)) return (dropNode(job, member), true);

  // Only an injector can be left to call a constructor that has lost a parameter.
  const className = nameOf(owner) ?? '';
  const isCalled = job.words.matching(className, `(new|extends)\\s+${wordPattern(className)}`).length > 0;
  if (isCalled || !decoratorsOf(ts, owner).length) return false;
  const constructor = member.parent as T.ConstructorDeclaration;
  if (constructor.parameters.length === 1 && /^\{\s*\}$/.test(constructor.body?.getText() ?? ''))
    dropNode(job, constructor);
  else dropItem(job, member, constructor.parameters);
  return true;
}

/** Whether every use of a table names one of its entries, so that none of them can tell that another is gone. */
function isOnlyIndexed(job: Job, table: T.NamedDeclaration) {
  const { ts } = job;
  const name = nameOf(table)!;
  return job.words.filesWith(name).every((file) => {
    const document = job.open(file);
    const isPlain = (use: T.Node) => {
      const { parent } = use;
      const isPassedOn = (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) && !parent.propertyName;
      const isEntry = ts.isPropertyAccessExpression(parent) && parent.expression === use;
      return (
        use === table.name ||
        isPassedOn ||
        isEntry ||
        job.isRemoved(use) ||
        Boolean(ts.findAncestor(use, ts.isTypeNode))
      );
    };
    const inTemplate =
      document.isVue && new RegExp(`<template[^]*${wordPattern(name)}(?!\\.)[^]*</template>`).test(file.text);
    return !inTemplate && (document.identifiers.get(name) ?? []).every(isPlain);
  });
}

/** Drops the key's entry in an enum or a constant object. */
function dropFromTable(job: Job, entry: T.EnumMember | T.PropertyAssignment) {
  const { ts } = job;
  if (job.isRemoved(entry) || !ts.isIdentifier(entry.name) || !isKey(job, job.evaluate(entry.initializer)))
    return false;
  const holder = wrapped(ts, entry.parent).parent;
  const table = ts.isEnumMember(entry)
    ? entry.parent
    : ts.isCallExpression(holder) && holder.expression.getText() === 'Object.freeze'
      ? wrapped(ts, holder).parent
      : holder;
  // A declared type may ask for the entry.
  const isTyped =
    ts.isVariableDeclaration(table) &&
    (table.type || /\b(satisfies|as(?! const))\b/.test(table.getText().slice(entry.parent.end - table.getStart())));
  if (!(ts.isEnumDeclaration(table) || ts.isVariableDeclaration(table)) || !nameOf(table) || isTyped) return false;
  if (!isMadeUnused(memberUses(job, entry, table, true)) || !isOnlyIndexed(job, table)) return false;
  dropItem(job, entry, ts.isEnumMember(entry) ? entry.parent.members : entry.parent.properties);
  return true;
}

/** The pattern that a template matches while it uses one of a component's `imports`. */
function markOf(job: Job, item: T.Node): string | undefined {
  const { ts } = job;
  const name = job.originOf(item)?.name;
  const gate = /^(Boolean|String|Number|Object)FeatureFlagDirective$/.exec(name ?? '')?.[1];
  if (name) return gate ? `${gate.toLowerCase()}FeatureFlag` : Object.hasOwn(MARKS, name) ? MARKS[name] : undefined;
  const definition = job.definitionOf(item);
  const call = definition && decoratorsOf(ts, definition)[0]?.expression;
  const options = call && ts.isCallExpression(call) ? call.arguments[0] : undefined;
  const written = (propertyOf(ts, options, 'selector') ?? propertyOf(ts, options, 'name'))?.initializer.getText();
  const word = /^['"`]\[?([\w-]+)\]?['"`]$/.exec(written ?? '')?.[1];
  return word && `(?<![\\w-])${word}(?![\\w-])`;
}

/** Drops the `imports` of components that only removed parts of their templates used. */
export function dropComponentImports(job: Job, document: Document) {
  const { ts } = job;
  for (const { component, document: holder, span } of document.templates) {
    const field = propertyOf(ts, componentOptions(ts, component), 'imports');
    const list = field && bare(ts, field.initializer);
    if (!list || !ts.isArrayLiteralExpression(list) || !holder.edits.touches(span)) continue;
    const [before, after] = [holder.file.text.slice(span.start, span.end), holder.edits.render(span)];
    const unused = list.elements.filter((item) => {
      const mark = markOf(job, item);
      return mark && new RegExp(mark).test(before) && !new RegExp(mark).test(after);
    });
    if (unused.length && unused.length === list.elements.length) dropItem(job, field, field.parent.properties);
    else for (const item of unused) dropItem(job, item, list.elements);
  }
}

/** Finds the members of a file that could lose their last use. Gives a function that drops those that have. */
export function memberDropper(job: Job, document: Document) {
  const { ts } = job;
  const holdsMembers = (node: T.Node) => ts.isClassLike(node) || ts.isEnumMember(node) || ts.isPropertyAssignment(node);
  const nodes = document.scripts.flatMap(({ source }) => findAll(source, (node): node is T.Node => holdsMembers(node)));
  const tries = nodes.flatMap((node) =>
    ts.isClassLike(node)
      ? membersOf(job, node).map((member) => () => dropFromClass(job, member, node))
      : (ts.isEnumMember(node) || ts.isPropertyAssignment(node)) &&
          node.initializer &&
          ts.isStringLiteralLike(node.initializer) &&
          node.initializer.text === job.key
        ? [() => dropFromTable(job, node)]
        : [],
  );
  return () => tries.filter((attempt) => attempt()).length > 0;
}
