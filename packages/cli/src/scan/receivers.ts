import type T from 'typescript';
import { vendorOf, VENDORS } from './apis';
import { OWN_MODULE, type Modules } from './modules';
import { importOf, lastName, nameOf, unwrap } from './names';
import { returnsOf } from './syntax';

/** What is known of the object whose method is called: whose client it is, or that it is `other` or `unknown`. */
export type Verdict = string;

const CLIENT_TYPE = /\b(FlagClient|FlagReader|TestClient|FeatureFlagService|RequestFlags|FlagServer|NextFlags)\b/;
const CLIENT_SOURCE = /^(useFlagClient|injectFlagClient|createTestClient|forContext)$/;
const FLAG_MODULE = /halyard|flag|growthbook|openfeature/i;
const FLAG_NAME = /flags?(client|reader|service)?\$?$/i;
const HOLDS_ANYTHING = /^(useContext|use|useMemo|useState|useRef|ref|shallowRef)$/;
const MAX_HOPS = 16;

/** Whether a module may be Halyard, or may pass Halyard's names on. */
export const mayExportFlags = (module: string) => OWN_MODULE.test(module) || FLAG_MODULE.test(module);

const vendorNamed = (name: string) => Object.keys(VENDORS).find((vendor) => VENDORS[vendor]!.client.test(name));

/** Judges an expression by where its value comes from, and failing that by its name. */
export function judge(modules: Modules, expression: T.Node): Verdict {
  const { ts } = modules;
  let hops = 0;

  function byType(type: T.Node): Verdict {
    const text = type.getText();
    const name = ts.isTypeReferenceNode(type) ? type.typeName : type;
    const vendor = vendorOf(importOf(ts, modules.declarationOf(name))?.module ?? '');
    if (CLIENT_TYPE.test(text)) return vendor ?? 'halyard';
    if (vendor && (vendor !== 'halyard' || /flag/i.test(text))) return vendor;
    return vendorNamed(text) ?? (/flag|^(any|unknown)$|typeof/i.test(text) ? 'unknown' : 'other');
  }

  function byCall(call: T.CallExpression): Verdict {
    const callee = unwrap(ts, call.expression);
    const imported = importOf(ts, modules.declarationOf(callee));
    const name = imported?.name ?? lastName(ts, call);
    if (CLIENT_SOURCE.test(name) || (name === 'createClient' && imported?.module.startsWith('halyard-flags')))
      return 'halyard';
    // Next's comes from the app's own set-up, and Nuxt's is auto-imported.
    if (name === 'getFlags' && (!imported || mayExportFlags(imported.module))) return 'halyard';
    const [token] = call.arguments;
    if (name === 'inject' && token) return /^[A-Z][a-z]/.test(token.getText()) ? byType(token) : 'unknown';
    if (HOLDS_ANYTHING.test(name)) return 'unknown';
    const maker = byOrigin(ts.isPropertyAccessExpression(callee) ? callee.expression : callee);
    // Of a client's own methods, only these give a client again.
    if (ts.isPropertyAccessExpression(callee))
      return maker in VENDORS && /^(get(Client|Instance)|init|instance|create|for|prerender|open)/.test(name)
        ? maker
        : 'unknown';
    return maker === 'halyard' && /^(use|inject)Feature/.test(name) ? 'other' : maker;
  }

  function byDeclaration(declaration: T.Node | undefined): Verdict {
    if (!declaration || ++hops > MAX_HOPS) return 'unknown';
    const imported = importOf(ts, declaration);
    const target = imported || ts.isExportSpecifier(declaration) ? modules.target(declaration) : undefined;
    if (target) return ts.isExpression(target) ? byEither(target) : byDeclaration(target);
    if (imported) return vendorOf(imported.module) ?? (mayExportFlags(imported.module) ? 'unknown' : 'other');
    if (ts.isBindingElement(declaration)) {
      const whole = byDeclaration(declaration.parent.parent);
      return whole in VENDORS && /client|reader|flags|^0$/i.test(nameOf(declaration) ?? '') ? whole : 'unknown';
    }
    if (ts.isFunctionLike(declaration)) return byResult(declaration);
    const { type, initializer } = declaration as Partial<T.VariableDeclaration>;
    return type ? byType(type) : initializer ? byEither(initializer) : 'unknown';
  }

  function byResult(maker: T.Node): Verdict {
    const verdicts = ++hops > MAX_HOPS ? [] : returnsOf(ts, maker as T.FunctionLikeDeclaration).map(byEither);
    return verdicts.find((verdict) => verdict in VENDORS) ?? 'unknown';
  }

  function byOrigin(wrapped: T.Node): Verdict {
    const node = unwrap(ts, wrapped);
    if (ts.isNewExpression(node)) return byType(node.expression);
    if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return 'other';
    if (ts.isCallExpression(node)) return byCall(node);
    if (ts.isFunctionLike(node)) return byResult(node);
    return byDeclaration(
      modules.declarationOf(node) ?? (ts.isIdentifier(node) ? modules.autoImported(node.text) : undefined),
    );
  }

  function byEither(node: T.Node): Verdict {
    const verdict = byOrigin(node);
    const name = lastName(ts, node);
    return verdict === 'unknown' ? (vendorNamed(name) ?? (FLAG_NAME.test(name) ? 'halyard' : verdict)) : verdict;
  }

  return byEither(expression);
}
