import type T from 'typescript';
import { append } from '../../scan/maps';
import type { Read, SourceText, Unit } from '../../scan/model';
import { createNames } from '../../scan/names';
import type { Scan } from '../../scan/project';
import type { Sfc } from '../../scan/tools';
import type { Span } from '../text/lines';
import { Document, type Piece } from './document';
import { findAll, hasModifier, isReference } from './syntax';
import { createWords } from './words';

/** An export of a package. An auto-imported name has no module. */
export interface Origin {
  module?: string;
  name: string;
}

interface Sources {
  scan: Scan;
  /** The parser for the project's Vue files, if it has any. */
  vue: Sfc | undefined;
  /** Source files that are read, but never changed. */
  outside(): SourceText[];
}

/** Parses the project's files on demand, and finds what their names stand for. */
export function createProject({ scan, vue, outside }: Sources) {
  const { ts, resolveModule } = scan;
  const names = createNames(ts, unitOf);
  const files = new Map(scan.files.map((file) => [file.path, file]));
  const words = createWords(() => [...scan.files, ...outside().filter(({ path }) => !files.has(path))]);
  const documents = new Map<string, Document>();
  const pieces = new Map<T.SourceFile, Piece>();
  const descriptors = new Map<Document, ReturnType<Sfc['parse']>>();

  const sites = new Map<string, Read['api']>();
  for (const { sure, site, through, api } of scan.reads) {
    const { file, start, end } = through.at(-1)?.inner ?? site;
    if (sure) sites.set(`${start} ${end} ${file.path}`, api).set(`${start} ${file.path}`, api);
  }

  function createSource(path: string, text: string) {
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    return ts.createSourceFile(path, text, options, true);
  }

  function parse(path: string, text: string, piece: Omit<Piece, 'source'>): Piece {
    const source = createSource(path, text);
    return pieces.set(source, { ...piece, source }).get(source)!;
  }

  /** The scripts in a file's text. The extension of each path tells its dialect. */
  function scriptsIn(path: string, text: string) {
    if (/\.html?$/i.test(path)) return { scripts: [] };
    if (!/\.vue$/i.test(path)) return { scripts: [{ path, text, base: 0 }] };
    if (!vue) return { scripts: [] };
    const parsed = vue.parse(text, { sourceMap: false, templateParseOptions: { prefixIdentifiers: false } });
    const blocks = [parsed.descriptor.script, parsed.descriptor.scriptSetup].filter((block) => !!block);
    const scripts = blocks.map(({ lang = 'js', content, loc }) => ({
      path: `${path}.${lang}`,
      text: content,
      base: loc.start.offset,
    }));
    return { scripts, parsed };
  }

  function open(file: SourceText) {
    const opened = documents.get(file.path);
    if (opened) return opened;
    const document = new Document(file);
    documents.set(file.path, document);
    const { scripts, parsed } = scriptsIn(file.path, file.text);
    if (parsed) descriptors.set(document, parsed);
    for (const { path, text, base } of scripts) {
      const quote = /(?:from |\(|= )(['"])/.exec(text)?.[1] ?? "'";
      const piece = parse(path, text, { document, base, style: { quote, typed: /\.[cm]?tsx?$/i.test(path) } });
      document.scripts.push(piece);
      for (const name of findAll(piece.source, ts.isMemberName)) append(document.identifiers, name.text, name);
    }
    return document;
  }

  const pieceOf = (node: T.Node) => pieces.get(node.getSourceFile())!;
  const documentOf = (node: T.Node) => pieceOf(node).document;

  function unitOf(node: T.Node): Unit {
    const { document, source, base, template } = pieceOf(node);
    return { file: document.file, source, kind: template ? 'expression' : 'script', toFile: (offset) => base + offset };
  }

  function spanOf(node: T.Node): Span {
    const { base } = pieceOf(node);
    return { start: base + (ts.isJsxText(node) ? node.pos : node.getStart()), end: base + node.end };
  }

  /** The two scripts of a Vue file share their top-level names. */
  const topLevel = ({ scripts }: Document, name: string) =>
    scripts.reduceRight<T.NamedDeclaration | undefined>(
      (found, { source }) => found ?? names.inScope(source, name),
      undefined,
    );

  const declarationOf = (name: T.Identifier) =>
    names.declarationOf(name) ?? (pieceOf(name).template ? undefined : topLevel(documentOf(name), name.text));

  /** The uses of a variable, function, class or import in its file's scripts. */
  const referencesOf = (declaration: T.NamedDeclaration) =>
    (documentOf(declaration).identifiers.get((declaration.name as T.Identifier).text) ?? []).filter(
      (name) => ts.isIdentifier(name) && isReference(ts, name) && declarationOf(name) === declaration,
    );

  /** What a module exports under a name. Modules may export each other in a circle. */
  function exported(specifier: T.Node, name: string, seen: Set<string>): T.Node | Origin | undefined {
    const module = (specifier as T.StringLiteral).text;
    const path = resolveModule(module, documentOf(specifier).file.path);
    if (!path) return { module, name };
    const file = files.get(path) ?? words.files().find((each) => each.path === path);
    if (!file || /\.vue$/i.test(path) || seen.size === seen.add(`${name} ${path}`).size) return undefined;
    const document = open(file);
    const statements = document.scripts.flatMap(({ source }) => [...source.statements]);
    const own = topLevel(document, name);
    if (own && hasModifier(ts, own, 'Export') && !hasModifier(ts, own, 'Default')) return own;
    const starred: T.Node[] = [];
    for (const statement of statements) {
      if (name === 'default' && ts.isExportAssignment(statement)) return statement.expression;
      if (name === 'default' && hasModifier(ts, statement, 'Default')) return statement;
      if (!ts.isExportDeclaration(statement)) continue;
      const { exportClause: clause, moduleSpecifier } = statement;
      if (!clause) starred.push(moduleSpecifier!);
      const element = clause && ts.isNamedExports(clause) && clause.elements.find((each) => each.name.text === name);
      if (!element) continue;
      const local = element.propertyName ?? element.name;
      return moduleSpecifier ? exported(moduleSpecifier, local.text, seen) : definitionOf(local, seen);
    }
    const found = starred.map((each) => exported(each, name, seen)).filter((each) => !!each);
    return found.find((each) => 'kind' in each) ?? (found.length === 1 ? found[0] : undefined);
  }

  /** The project's function that Nuxt imports under a name that a script does not declare. */
  function autoImported(name: T.Identifier) {
    const found = !pieceOf(name).template && usesNuxt() && scan.autoImported(name.text);
    const file = found && scan.unitOf(found).file;
    return file && /[\\/](composables|utils)[\\/]/.test(file.path) ? topLevel(open(file), name.text) : undefined;
  }

  const usesNuxt = () => words.matching('defineNuxtConfig', 'defineNuxtConfig').length > 0;

  /** What an identifier or a member of `import * as` stands for, through any imports. */
  function definitionOf(node: T.Node, seen = new Set<string>()): T.Node | Origin | undefined {
    const isMember = ts.isPropertyAccessExpression(node);
    const name = isMember ? node.expression : node;
    if (!ts.isIdentifier(name)) return undefined;
    const declaration = declarationOf(name);
    if (!declaration) return isMember ? undefined : (autoImported(name) ?? { name: name.text });
    const from = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
    if (isMember) return from && !ts.isImportSpecifier(declaration) ? exported(from, node.name.text, seen) : undefined;
    if (!from) return declaration;
    if (ts.isImportSpecifier(declaration)) {
      return exported(from, (declaration.propertyName ?? declaration.name).text, seen);
    }
    return ts.isImportClause(declaration) ? exported(from, 'default', seen) : undefined;
  }

  return {
    ts,
    words,
    files,
    documents,
    descriptors,
    open,
    parse,
    createSource,
    scriptsIn,
    pieceOf,
    documentOf,
    spanOf,
    topLevel,
    declarationOf,
    referencesOf,
    usesNuxt,

    /** The project's own declaration behind a name. */
    definitionOf(node: T.Node) {
      const found = definitionOf(node);
      return found && 'kind' in found ? found : undefined;
    },

    /** The package's export or the global behind a name. */
    originOf(node: T.Node) {
      const found = definitionOf(node);
      return found && !('kind' in found) ? found : undefined;
    },

    /** The SDK's call that `scan` is sure of at a span, or its element at an offset. */
    apiAt: ({ file }: Document, start: number, end?: number) =>
      sites.get(end === undefined ? `${start} ${file.path}` : `${start} ${end} ${file.path}`),

    isRemoved: (node: T.Node) => documentOf(node).edits.isRemoved(spanOf(node).start),
  };
}

export type Project = ReturnType<typeof createProject>;
