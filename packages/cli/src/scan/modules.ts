import { basename, dirname, extname } from 'node:path';
import type T from 'typescript';
import { SCRIPT } from './files';
import { append, memoize } from './maps';
import type { SourceText, Unit } from './model';
import { createNames, importOf } from './names';
import type { Resolver } from './resolver';
import { camelCase } from './spelling';
import { assignmentsIn } from './syntax';
import type { Ts } from './tools';

/** A relative path, or one of the usual aliases for a project's own files. */
export const OWN_MODULE = /^([.~#$]|@\/|src\/|@app\/)/;
const EXPORTED_NAME = /^[ \t]*export (?:default\b|(?:async )?(?:const enum|const|function|enum|class) ([\w$]+))/gm;

/** What importers call a file: its name, or that of its folder for an index. */
export function moduleName(path: string) {
  const stem = basename(path, extname(path));
  return stem === 'index' ? basename(dirname(path)) : stem;
}

/** In a dialect that the parser does not know, such as Flow, it may take code for something else. */
export const isSound = ({ source }: Unit) => !(source as { parseDiagnostics?: unknown[] }).parseDiagnostics?.length;

/** Parses a project's scripts, and follows their imports on demand. `files` are by their absolute paths. */
export function createModules(ts: Ts, resolveModule: Resolver, files: ReadonlyMap<string, SourceText>) {
  const units = new WeakMap<T.SourceFile, Unit>();
  const unitOf = (node: T.Node) => units.get(node.getSourceFile())!;
  const names = createNames(ts, unitOf);
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };

  /** `extension` tells the dialect. */
  function parse(text: string, extension: string, about: Omit<Unit, 'source'>): Unit {
    const unit = { ...about, source: ts.createSourceFile(`source${extension.toLowerCase()}`, text, options, true) };
    units.set(unit.source, unit);
    return unit;
  }

  const scriptOf = (file: SourceText) =>
    parse(file.text, extname(file.path), { file, kind: 'script', toFile: (offset) => offset });

  const open = memoize((path: string | undefined) => {
    const file = path && SCRIPT.test(path) && files.get(path);
    return file ? scriptOf(file) : undefined;
  });

  /** Any file as a script, if it is one and parses without a fault. */
  function soundScript(file: SourceText) {
    try {
      const unit = SCRIPT.test(file.path) ? (open(file.path) ?? scriptOf(file)) : undefined;
      return unit && isSound(unit) ? unit : undefined;
    } catch {
      // It nests too deeply for the parser.
      return undefined;
    }
  }

  const pathOf = (from: T.Node, specifier: string) => resolveModule(specifier, unitOf(from).file.path);
  const moduleOf = (from: T.Node, specifier: string) => open(pathOf(from, specifier))?.source;

  /** A module's export statements, by name; `*` has those that pass on a whole module. */
  const exportsOf = memoize((module: T.SourceFile) => {
    const found = new Map<string, T.Node[]>();
    for (const statement of module.statements) {
      if (ts.isExportAssignment(statement)) append(found, 'default', statement.expression);
      else if (ts.isExportDeclaration(statement)) {
        const clause = statement.exportClause;
        if (!clause) append(found, '*', statement.moduleSpecifier!);
        else
          for (const each of ts.isNamedExports(clause) ? clause.elements : [clause])
            append(found, each.name.text, each);
      } else if (ts.isExpressionStatement(statement) && ts.isBinaryExpression(statement.expression)) {
        const [target, name = 'default'] =
          /^(?:module\.)?exports(?:\.([\w$]+))?$/.exec(statement.expression.left.getText()) ?? [];
        if (target) append(found, name, statement.expression.right);
      } else if (
        ts.canHaveModifiers(statement) &&
        ts.getModifiers(statement)?.some(({ kind }) => kind === ts.SyntaxKind.DefaultKeyword)
      ) {
        found.set('default', [statement]);
      }
    }
    return found;
  });

  /** What a module exports under this name. Modules may export each other in a circle. */
  function exported(module: T.SourceFile | undefined, name: string, seen = new Set<T.Node>()): T.Node | undefined {
    if (!module || seen.size === seen.add(module).size) return undefined;
    const own = exportsOf(module).get(name)?.at(-1) ?? names.inScope(module, name);
    if (own) return own;
    for (const specifier of exportsOf(module).get('*') ?? []) {
      const found = exported(moduleOf(specifier, (specifier as T.StringLiteral).text), name, seen);
      if (found) return found;
    }
    return undefined;
  }

  let exporters: Map<string, [path: string, name: string][]> | undefined;

  /** What a name means that is used with no import, as Nuxt allows: the project's only export of that name. */
  function autoImported(name: string) {
    if (!exporters) {
      exporters = new Map();
      for (const { path, text } of files.values()) {
        for (const [, named] of SCRIPT.test(path) ? text.matchAll(EXPORTED_NAME) : []) {
          append(exporters, named ?? camelCase(moduleName(path)), [path, named ?? 'default']);
        }
      }
    }
    const [only, ...others] = new Map(exporters.get(name));
    return only && !others.length ? exported(open(only[0])?.source, only[1]) : undefined;
  }

  /** What an import or an export specifier stands for, one step on. Nothing for a dependency's. */
  function target(declaration: T.Node): T.Node | undefined {
    const imported = importOf(ts, declaration);
    if (!imported) {
      const local = ts.isExportSpecifier(declaration) && (declaration.propertyName ?? declaration.name);
      return local ? names.inScope(declaration.getSourceFile(), local.text) : undefined;
    }
    const path = pathOf(declaration, imported.module);
    if (!path) return OWN_MODULE.test(imported.module) ? autoImported(imported.name) : undefined;
    const module = open(path)?.source;
    if (ts.isNamespaceImport(declaration) || ts.isNamespaceExport(declaration)) return module;
    return exported(module, ts.isImportClause(declaration) ? 'default' : imported.name);
  }

  const assignments = memoize((scope: T.Node) => assignmentsIn(ts, scope));

  return {
    ts,
    ...names,
    assignments,
    unitOf,
    parse,
    soundScript,
    open,
    pathOf,
    moduleOf,
    exported,
    autoImported,
    target,
  };
}

export type Modules = ReturnType<typeof createModules>;
