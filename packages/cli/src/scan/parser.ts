import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type T from 'typescript';
import { decode } from '../file/encoding';
import { createNames, importOf, type Names } from './names';
import { createResolver } from './resolver';
import type { Ts } from './tools';

export interface Parsed {
  source: T.SourceFile;
  names: Names;
}

/** Parses a project's scripts, and follows their imports on demand. */
export function createParser(ts: Ts) {
  const resolveModule = createResolver(ts);
  const opened = new Map<string, Parsed | undefined>();

  /** `path` ends in the extension that tells the dialect. `outer` is the script whose names the text can use. */
  function parse(path: string, text: string, outer?: Names): Parsed {
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode?.ParseNone };
    const source = ts.createSourceFile(path, text, options, true);
    return { source, names: createNames(ts, source, outer) };
  }

  /** A script that another file refers to, if it is there. */
  function open(path: string | undefined) {
    if (!path || extname(path) === '.json') return undefined;
    if (!opened.has(path)) {
      opened.set(path, ts.sys.fileExists(path) ? parse(path, decode(readFileSync(path)).text) : undefined);
    }
    return opened.get(path);
  }

  /** What the module that `from` calls `specifier` exports under this name. Modules may export each other in a circle. */
  function exported(from: T.Node, specifier: string, name: string, seen = new Set<string>()): T.Node | undefined {
    const module = open(resolveModule(specifier, from.getSourceFile().fileName));
    if (!module || seen.size === seen.add(`${name} ${module.source.fileName}`).size) return undefined;
    for (const statement of module.source.statements) {
      if (ts.isExportAssignment(statement) && name === 'default') return statement.expression;
      if (!ts.isExportDeclaration(statement)) continue;
      const { exportClause: clause, moduleSpecifier } = statement;
      const element = clause && ts.isNamedExports(clause) && clause.elements.find((each) => each.name.text === name);
      if (clause && !element) continue;
      const local = element ? (element.propertyName ?? element.name) : undefined;
      const found = moduleSpecifier
        ? exported(statement, (moduleSpecifier as T.StringLiteral).text, local?.text ?? name, seen)
        : local;
      if (found) return found;
    }
    return module.names.topLevel(name);
  }

  /** Where a name, or a member of `this` or of `import * as`, is defined: in its own file or in the one it comes from. */
  function definitionOf(node: T.Node, names: Names): T.Node | undefined {
    const holder = ts.isPropertyAccessExpression(node) && names.declarationOf(node.expression);
    const inNamespace = holder && ts.isNamespaceImport(holder);
    const declaration = inNamespace ? holder : names.declarationOf(node);
    const imported = importOf(ts, declaration);
    if (!declaration || !imported) return declaration;
    const name = inNamespace ? node.name.text : ts.isImportClause(declaration) ? 'default' : imported.name;
    return exported(declaration, imported.module, name);
  }

  return { ts, parse, open, definitionOf };
}

export type Parser = ReturnType<typeof createParser>;
