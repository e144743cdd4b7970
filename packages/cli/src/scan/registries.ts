import type T from 'typescript';
import { createFinder } from './finder';
import type { Read, SourceText } from './model';
import { moduleName, type Modules } from './modules';
import { nameOf, unwrap } from './names';
import { walk } from './syntax';

/** A text or a name in a script, which may be part of an entry in a list of keys. */
export interface Constant {
  node: T.Node;
}

const WHOLE_MODULE = /(?:\* as [\w$]+ from\s*|import\(\s*|require\(\s*)['"`]([^'"`\n]+)/g;

/** The entry `A = 'a'` that a node is a part of, with the enum, constant object or module that holds it. */
export function entryOf({ ts }: Modules, node: T.Node) {
  const up = (from: T.Node): T.Node => {
    const { parent } = from;
    const isFrozen = ts.isCallExpression(parent) && parent.expression.getText() === 'Object.freeze';
    return isFrozen || unwrap(ts, parent) !== parent ? up(parent) : parent;
  };
  const entry = up(node) as T.Node & { initializer?: T.Node };
  const name = nameOf(entry);
  if (!name || !/^[\w$]+$/.test(name) || !entry.initializer || !ts.isStringLiteralLike(unwrap(ts, entry.initializer)))
    return undefined;
  const holder = ts.isEnumMember(entry) ? entry.parent : ts.isPropertyAssignment(entry) ? up(entry.parent) : entry;
  const statement = ts.isVariableDeclaration(holder) ? holder.parent.parent : holder;
  if (!(ts.isVariableStatement(statement) || ts.isEnumDeclaration(statement)) || !ts.isSourceFile(statement.parent))
    return undefined;
  return { entry, name, holder: holder === entry ? statement.parent : holder };
}

/**
 * Many apps list their keys in an enum or an object. An entry there is dead if reads go through its siblings, its name
 * stands nowhere else, and nothing takes the list as a whole.
 */
export function deadConstants<C extends Constant>(
  modules: Modules,
  constants: C[],
  reads: Read[],
  texts: () => Iterable<SourceText>,
) {
  const { ts } = modules;
  const registries = new Set(
    reads.map(({ literal, sure }) => (sure && literal ? entryOf(modules, literal)?.holder : undefined)),
  );
  const candidates = constants.flatMap((constant) => {
    const found = entryOf(modules, constant.node);
    return found && registries.has(found.holder) ? [{ constant, ...found }] : [];
  });
  if (!candidates.length) return new Set<C>();

  const entries = new Set<T.Node>(candidates.map(({ entry }) => entry));
  const names = new Set(candidates.map(({ name }) => name));
  const holders = new Set(candidates.flatMap(({ holder }) => nameOf(holder) ?? []));
  const find = createFinder([...names, ...holders]);
  const used = new Set<string>();
  const wholeModules = new Set<string>();

  function visit(node: T.Node) {
    if (
      entries.has(node) ||
      ts.isTypeAliasDeclaration(node) ||
      (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))
    )
      return 'skip';
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) inText(node.text);
    if (!ts.isIdentifier(node)) return undefined;
    const { parent, text } = node;
    const isHarmless = ts.isPropertyAccessExpression(parent)
      ? parent.expression === node
      : ts.isImportOrExportSpecifier(parent)
        ? !parent.propertyName
        : (ts.isEnumDeclaration(parent) || ts.isVariableDeclaration(parent)) && parent.name === node;
    if (names.has(text) || (holders.has(text) && !isHarmless)) used.add(text);
    return undefined;
  }

  function inText(text: string) {
    for (const hit of find(text)) if (names.has(hit.text) || text[hit.end] !== '.') used.add(hit.text);
  }

  for (const file of texts()) {
    for (const [, specifier] of file.text.matchAll(WHOLE_MODULE)) wholeModules.add(moduleName(specifier!));
    if (!find(file.text).length) continue;
    const script = modules.soundScript(file);
    if (script) walk(ts, script.source, visit);
    else inText(file.text);
  }

  const isTaken = (holder: T.Node) => {
    const { path } = modules.unitOf(holder).file;
    return ts.isSourceFile(holder)
      ? [path, path.replace(/[^\\/]*$/, 'index')].some((each) => wholeModules.has(moduleName(each)))
      : used.has(nameOf(holder)!);
  };
  return new Set(
    candidates.filter(({ name, holder }) => !used.has(name) && !isTaken(holder)).map(({ constant }) => constant),
  );
}
