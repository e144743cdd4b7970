import type T from 'typescript';
import type { SourceText } from '../../scan/model';
import { isKey } from '../evaluate/apis';
import { invoke } from '../evaluate/invoke';
import type { Document } from '../model/document';
import type { Job } from '../model/job';
import { carries } from '../model/known';
import { componentOptions, decoratorsOf, findAll, nameOf, propertyOf } from '../model/syntax';
import { wordPattern } from '../model/words';
import { contains, holds } from '../text/lines';

/** Of each use of a name, whether it is still there. */
type Uses = boolean[];

/** Whether the rewriting has taken the last use. What was unused before is none of our business. */
export const isMadeUnused = (uses: Uses) => uses.length > 0 && !uses.includes(true);

/** A declaration's value, or what it gives if it is a function without parameters. */
function resultOf(job: Job, declaration: T.Node) {
  const known = job.evaluate(declaration);
  return known?.kind === 'function' && !known.node.parameters.length ? invoke(job, known, []) : known;
}

/** Whether the flag decides a declaration's value, or a part of it. */
export const givesFlag = (job: Job, declaration: T.Node) => carries(resultOf(job, declaration));

/** Whether a declaration is the flag's key, its value, or a function that gives no more than that. */
export function standsForFlag(job: Job, declaration: T.Node) {
  const result = resultOf(job, declaration);
  const inner = result?.kind === 'box' ? result.inner : result;
  if (inner?.kind === 'record')
    return Boolean(inner.frozen) && [...inner.fields.values()].every(carries) && carries(inner);
  return (carries(inner) && !inner?.chosen) || isKey(job, inner);
}

const inTemplate = (
  { templateNames, edits }: Document,
  name: string,
  isWithin: (offset: number) => boolean = () => true,
): Uses => (templateNames.get(name) ?? []).filter(isWithin).map((offset) => !edits.isRemoved(offset));

/** The uses of a variable, function, class, type or import in its own file. */
export function localUses(job: Job, declaration: T.NamedDeclaration): Uses {
  const { ts } = job;
  const document = job.documentOf(declaration);
  const name = nameOf(declaration)!;
  const isType = ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration);
  const references = isType ? document.identifiers.get(name)! : job.referencesOf(declaration);
  const own = ts.isImportClause(declaration) ? declaration.name! : declaration;
  const uses = references
    .filter((each) => !contains(job.spanOf(own), job.spanOf(each)))
    .map((each) => !job.isRemoved(each));
  if (job.topLevel(document, name) !== declaration) return uses;
  const isNeeded = document.needs.some((need) => need.name === name && !document.edits.isSwallowed(need.span));
  const ofVue = document.isVue ? [...inTemplate(document, name), ...(document.hasUnseenTemplate ? [true] : [])] : [];
  return [...uses, ...ofVue, ...(isNeeded ? [true] : [])];
}

/** The uses of a word in other files, where anything that looks like it counts. It stops at the first that is left. */
export function usesElsewhere(job: Job, word: string, files: SourceText[], known: Document[]): Uses {
  const uses: Uses = [];
  const pattern = new RegExp(word, 'g');
  for (const { path, text } of files) {
    const document = job.documents.get(path);
    if (document && known.includes(document)) continue;
    for (const { index } of text.matchAll(pattern)) {
      if (!document?.edits.isRemoved(index)) return [true];
      uses.push(false);
    }
  }
  return uses;
}

/** The uses of a member of a class, an enum or an object: in its file, its templates and, if others see it, anywhere. */
export function memberUses(job: Job, member: T.NamedDeclaration, owner: T.Node, isVisible: boolean): Uses {
  const { ts } = job;
  const document = job.documentOf(member);
  const name = nameOf(member)!;
  const span = job.spanOf(member);
  const isMemberName = (each: T.Node) => {
    const { parent } = each;
    const ofThis = ts.isPropertyAccessExpression(parent) && parent.expression.kind === ts.SyntaxKind.ThisKeyword;
    if (ofThis && !isVisible && !contains(job.spanOf(owner), job.spanOf(each))) return false;
    if (ts.isPropertyAccessExpression(parent) || ts.isBindingElement(parent) || ts.isQualifiedName(parent)) return true;
    return ts.isParameter(member) && ts.isIdentifier(each) && job.declarationOf(each) === member;
  };
  const templates = document.templates.filter(({ component }) => component === owner);
  const quoted = new RegExp(`['"\`]${wordPattern(name)}(\\(\\))?['"\`]`, 'g');
  const inTemplates = (offset: number) =>
    document.templates.some(
      (each) => each.document === document && each.span.start - 1 <= offset && offset < each.span.end,
    );
  const options = componentOptions(ts, owner);
  const hosts = decoratorsOf(ts, owner).flatMap((each) => findAll(each, ts.isPropertyAssignment));
  const inHost = hosts.some((each) => nameOf(each) === 'host' && each.getText().includes(name));
  const uses = [
    ...(document.identifiers.get(name) ?? [])
      .filter((each) => isMemberName(each) && !contains(span, job.spanOf(each)))
      .map((each) => !job.isRemoved(each)),
    ...templates.flatMap((each) => inTemplate(each.document, name, (offset) => holds(each.span, offset))),
    ...(document.isVue ? inTemplate(document, name) : []),
    // `this['name']`, but not the flag's key where a member has that name.
    ...(name === job.key
      ? []
      : Array.from(document.file.text.matchAll(quoted), ({ index }) => index)
          .filter((index) => !holds(span, index) && !inTemplates(index) && !document.edits.isRemoved(index))
          .map(() => true)),
    ...(document.hasUnseenTemplate || inHost ? [true] : []),
  ];
  if (!isVisible || uses.includes(true)) return uses;
  const asMember = `(?<=(?:\\.|\\[['"\`]|[{,])\\s{0,80})${wordPattern(name)}`;
  // Whoever has an instance of a component names its class or its tag.
  const marks = options && [
    nameOf(owner) ?? '',
    /[\w-]+/.exec(propertyOf(ts, options, 'selector')?.initializer.getText() ?? '')?.[0],
  ];
  const files = job.words
    .matching(name, asMember)
    .filter(({ text }) => !marks || marks.some((mark) => mark !== undefined && text.includes(mark)));
  return [...uses, ...usesElsewhere(job, asMember, files, [document, ...templates.map((each) => each.document)])];
}
