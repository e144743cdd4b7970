import type T from 'typescript';
import { importOf, unwrap, type Names } from './names';
import type { Ts } from './tools';

/** What is known of the object whose method is called. */
export type Verdict = 'client' | 'other' | 'unknown';

const CLIENT_TYPE = /\b(FlagClient|FlagReader|TestClient|FeatureFlagService|GrowthBook)\b/;
const CLIENT_SOURCE = /^(useFlagClient|injectFlagClient|createTestClient|forContext|useGrowthBook)$/;
const FLAG_MODULE = /halyard|flag|growthbook|openfeature/i;
const FLAG_NAME = /halyard|growthbook|flags?(client|reader|service)?\$?$/i;
/** A relative path, or one of the usual aliases for a project's own files. */
const OWN_MODULE = /^([.~#]|@\/|src\/|@app\/)/;
const MAX_HOPS = 8;

/** Whether a module may be Halyard, or may pass Halyard's names on. */
export const mayExportFlags = (module: string) => OWN_MODULE.test(module) || FLAG_MODULE.test(module);

/** The last name in `a.b.c` or `a.c()`. */
export function lastName(ts: Ts, wrapped: T.Node): string {
  const node = unwrap(ts, wrapped);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return lastName(ts, node.expression);
  return ts.isPropertyAccessExpression(node) ? node.name.text : ts.isIdentifier(node) ? node.text : '';
}

/** Judges an expression by where its value comes from, and failing that by its name. */
export function judge(ts: Ts, names: Names, expression: T.Node): Verdict {
  const byType = (type: string): Verdict =>
    CLIENT_TYPE.test(type) ? 'client' : /flag|^(any|unknown)$|typeof/i.test(type) ? 'unknown' : 'other';

  function byCall(call: T.CallExpression): Verdict {
    const imported = importOf(ts, names.declarationOf(call.expression));
    const name = imported?.name ?? lastName(ts, call);
    if (CLIENT_SOURCE.test(name)) return 'client';
    if (name === 'createClient' && imported?.module.startsWith('halyard-flags')) return 'client';
    const [token] = call.arguments;
    if (name === 'inject' && token) return /^[A-Z][a-z]/.test(token.getText()) ? byType(token.getText()) : 'unknown';
    const isContext = name === 'useContext' || name === 'use' || name === 'useMemo' || name === 'useState';
    return imported && !mayExportFlags(imported.module) && !isContext ? 'other' : 'unknown';
  }

  function byOrigin(node: T.Node, hops: number): Verdict {
    if (ts.isNewExpression(node)) return byType(lastName(ts, node));
    if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return 'other';
    if (ts.isCallExpression(node)) return byCall(node);
    const declaration = hops < MAX_HOPS ? names.declarationOf(node) : undefined;
    const imported = importOf(ts, declaration);
    if (imported) return mayExportFlags(imported.module) ? 'unknown' : 'other';
    const { type, initializer } = (declaration ?? {}) as Partial<T.VariableDeclaration>;
    return type ? byType(type.getText()) : initializer ? byEither(initializer, hops + 1) : 'unknown';
  }

  function byEither(wrapped: T.Node, hops: number): Verdict {
    const node = unwrap(ts, wrapped);
    const verdict = byOrigin(node, hops);
    return verdict === 'unknown' && FLAG_NAME.test(lastName(ts, node)) ? 'client' : verdict;
  }

  return byEither(expression, 0);
}
