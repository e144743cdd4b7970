import type T from 'typescript';
import { isComposite } from '../../../../rules/src';
import type { Job } from '../model/job';
import { constant, fieldOf, isUndefined, type Frame, type Known } from '../model/known';
import { bare, decoratorsOf, hasModifier, isAccess, isVar, isWritten, nameOf, wrapped } from '../model/syntax';
import { wordPattern } from '../model/words';
import { isKey } from './apis';
import { invoke } from './invoke';

const WRITE = '\\s*(?:[-+*/%|&?]{0,2}=(?![=>])|\\+\\+|--)';
const TEST_FILE = /[.-](spec|test|stories)\.\w+$/;

const withDefault = (job: Job, given: Known | undefined, fallback: T.Node | undefined, frame: Frame | undefined) =>
  fallback && isUndefined(given) ? job.evaluate(fallback, frame) : given;

/** What still holds of a value that other code could change. Tables of keys and of functions are taken to stay. */
function lasting(job: Job, known: Known | undefined): Known | undefined {
  if (known?.kind !== 'record') return known;
  const fields = [...known.fields]
    .filter(([, field]) => known.frozen || isKey(job, field) || field?.kind === 'function' || field?.kind === 'record')
    .map(([name, field]) => [name, lasting(job, field)] as const);
  return { ...known, fields: new Map(fields), complete: known.frozen && known.complete };
}

/** A variable's value, unless the variable or the object in it can change. */
function unlessChanged(job: Job, declaration: T.NamedDeclaration, known: Known | undefined): Known | undefined {
  const { ts } = job;
  if (!known || !nameOf(declaration)) return known;
  const references = job.referencesOf(declaration);
  const isConst = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  // A Vue template can assign to the script's variables.
  const inReach = job.documentOf(declaration).isVue && ts.isVariableDeclaration(declaration);
  if (!isConst && (inReach || references.some((name) => isWritten(ts, name)))) return undefined;
  if (known.kind !== 'record' && !(known.kind === 'constant' && isComposite(known.value))) return known;

  const chainOf = (node: T.Node): T.Node => {
    const { parent } = wrapped(ts, node);
    return isAccess(ts, parent) ? chainOf(parent) : node;
  };
  if (references.some((name) => isWritten(ts, chainOf(name)))) return undefined;
  if (known.kind !== 'record') return known;
  const isOnlyRead = (name: T.Node) => {
    const { parent } = wrapped(ts, name);
    if (ts.isVariableDeclaration(parent)) return ts.isObjectBindingPattern(parent.name);
    return isAccess(ts, parent) && !(ts.isCallExpression(parent.parent) && parent.parent.expression === parent);
  };
  const isShared = hasModifier(ts, declaration, 'Export') || inReach;
  if (isShared || !references.every(isOnlyRead)) return lasting(job, known);
  return { ...known, fields: new Map(Array.from(known.fields, ([name, field]) => [name, lasting(job, field)])) };
}

/** An instance of the project's class that a name or a type stands for. */
export function instanceOf(job: Job, name: T.Node | undefined): Known | undefined {
  const { ts } = job;
  const node = name && job.definitionOf(ts.isTypeReferenceNode(name) ? name.typeName : name);
  return node && ts.isClassLike(node) ? { kind: 'instance', node } : undefined;
}

/** Whether another class may stand in for this one. A test's stand-in does not count. */
export function isReplaceable(job: Job, owner: T.ClassLikeDeclaration) {
  const name = nameOf(owner);
  if (!name) return true;
  const files = job.words.matching(name, `(?:extends|implements|provide:)\\s+${wordPattern(name)}`);
  return files.some(({ path }) => !TEST_FILE.test(path));
}

/** Whether anything may store in a class's member: its file, its templates, or code that has an instance. */
function isAssigned(job: Job, member: T.NamedDeclaration, owner: T.ClassLikeDeclaration) {
  const { ts } = job;
  const name = nameOf(member)!;
  const document = job.documentOf(member);
  if (document.identifiers.get(name)?.some(({ parent }) => isAccess(ts, parent) && isWritten(ts, parent))) return true;
  if (!ts.isParameter(member) && decoratorsOf(ts, member).length) return true;
  if (hasModifier(ts, member, 'Readonly') || ts.isMethodDeclaration(member) || name.startsWith('#')) return false;
  const word = wordPattern(name);
  const inTemplate = new RegExp(`${word}${WRITE}|\\)\\]=["']\\s*${word}`);
  const isInput = decoratorsOf(ts, owner).some((decorator) => /\binputs\b/.test(decorator.getText()));
  return (
    isInput ||
    document.hasUnseenTemplate ||
    document.templates.some(({ document, span }) => inTemplate.test(document.file.text.slice(span.start, span.end))) ||
    (!hasModifier(ts, member, 'NonPublicAccessibilityModifier') &&
      job.words.matching(name, `\\.${word}${WRITE}`).length > 0)
  );
}

/** The members of a class, with the properties that its constructor declares. */
export const membersOf = ({ ts }: Job, owner: T.ClassLikeDeclaration): T.NamedDeclaration[] =>
  owner.members.flatMap((member): T.NamedDeclaration[] =>
    ts.isConstructorDeclaration(member)
      ? member.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, member))
      : [member],
  );

export function memberOf(job: Job, owner: T.ClassLikeDeclaration, name: string, isStatic = false): Known | undefined {
  const { ts } = job;
  const member = membersOf(job, owner)
    .filter((each) => nameOf(each) === name && hasModifier(ts, each, 'Static') === isStatic)
    .at(-1);
  const known = job.evaluate(member);
  if (!member || !known || isAssigned(job, member, owner)) return undefined;
  // A field with a plain value is most likely state, which a framework has many ways to set.
  if (known.kind === 'constant' && !known.ours && !isKey(job, known) && !hasModifier(ts, member, 'Readonly'))
    return undefined;
  const isPrivate = hasModifier(ts, member, 'Private') || name.startsWith('#');
  return isPrivate || !isReplaceable(job, owner) ? lasting(job, known) : undefined;
}

/** The class of which `this` is an instance at a node. */
export function classAround({ ts }: Job, node: T.Node) {
  const member = ts.findAncestor(
    node,
    (each) => ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)),
  );
  const isStatic = member && (hasModifier(ts, member, 'Static') || ts.isClassStaticBlockDeclaration(member));
  return member && !isStatic && ts.isClassLike(member.parent) ? member.parent : undefined;
}

/** The value that a declaration gives its name. */
export function evaluateDeclaration(job: Job, node: T.Node, frame: Frame | undefined): Known | undefined {
  const { ts } = job;
  if (ts.isVariableDeclaration(node)) {
    const isFixed = !isVar(ts, node) && ts.isVariableStatement(node.parent.parent);
    if (!isFixed || (hasModifier(ts, node, 'Export') && !(node.parent.flags & ts.NodeFlags.Const))) return undefined;
    return unlessChanged(job, node, job.evaluate(node.initializer, frame));
  }
  if (ts.isParameter(node)) {
    if (node.dotDotDotToken) return undefined;
    if (frame?.callee !== node.parent)
      return unlessChanged(job, node, job.bound.get(node) ?? instanceOf(job, node.type));
    const position = node.parent.parameters.filter((each) => nameOf(each) !== 'this').indexOf(node);
    const given = position < frame.args.length ? frame.args[position] : constant(undefined);
    return unlessChanged(job, node, withDefault(job, given, node.initializer, frame));
  }
  if (ts.isBindingElement(node)) {
    if (node.dotDotDotToken) return undefined;
    const holder = job.evaluate(node.parent.parent, frame);
    const name = ts.isArrayBindingPattern(node.parent)
      ? String(node.parent.elements.indexOf(node))
      : ((node.propertyName ?? node.name) as Partial<T.Identifier>).text;
    if (name === undefined) return undefined;
    const known = fieldOf(holder, name);
    // A default that stands in for a missing field of the flag is the code's own value.
    if (node.initializer && isUndefined(known) && known?.ours) return undefined;
    return unlessChanged(job, node, withDefault(job, known, node.initializer, frame));
  }
  if (ts.isPropertyDeclaration(node) || ts.isEnumMember(node)) return job.evaluate(node.initializer);
  if (ts.isGetAccessorDeclaration(node)) return invoke(job, { kind: 'function', node, frame }, []);
  if (ts.isEnumDeclaration(node)) {
    const fields = node.members.map((member) => [nameOf(member) ?? '', job.evaluate(member)] as const);
    return { kind: 'record', fields: new Map(fields), frozen: true };
  }
  if (ts.isFunctionDeclaration(node)) return unlessChanged(job, node, { kind: 'function', node, frame });
  return ts.isMethodDeclaration(node) ? { kind: 'function', node, frame } : undefined;
}

export function evaluateName(job: Job, node: T.Identifier, frame: Frame | undefined): Known | undefined {
  const { ts } = job;
  const { template } = job.pieceOf(node);
  if (node.text === 'undefined' && !job.declarationOf(node)) return constant(undefined);
  if (template && !job.declarationOf(node)) return template.lookUp(node.text, job.spanOf(node).start);
  const definition = job.definitionOf(node);
  let home = frame;
  while (home && !ts.findAncestor(definition?.parent, (each) => each === home!.callee)) home = home.parent;
  return job.evaluate(definition, home);
}

export function evaluateAccess(
  job: Job,
  node: T.PropertyAccessExpression | T.ElementAccessExpression,
  frame: Frame | undefined,
): Known | undefined {
  const { ts } = job;
  const index = ts.isElementAccessExpression(node)
    ? job.evaluate(node.argumentExpression, frame)
    : constant(node.name.text);
  if (index?.kind !== 'constant') return undefined;
  const name = String(index.value);
  const holder = job.evaluate(node.expression, frame);
  if (holder) return holder.kind === 'instance' ? memberOf(job, holder.node, name) : fieldOf(holder, name);
  const owner = job.definitionOf(bare(ts, node.expression));
  return owner && ts.isClassLike(owner) ? memberOf(job, owner, name, true) : job.evaluate(job.definitionOf(node));
}
