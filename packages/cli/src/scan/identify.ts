import type T from 'typescript';
import { SIGNATURES, vendorOf, VENDORS, type Signature } from './apis';
import { append } from './maps';
import type { Modules } from './modules';
import { importOf, lastName, nameOf, unwrap } from './names';
import { judge, mayExportFlags } from './receivers';

export interface Identified {
  signature: Signature;
  sure: boolean;
}

const BY_NAME = new Map<string, Signature[]>();
for (const signature of SIGNATURES) append(BY_NAME, signature.name, signature);

export const API_NAMES = [...BY_NAME.keys()];

/** `module` is where the name comes from. Without one it is auto-imported, unless it `isLocal`. */
function asFunction(name: string, module: string | undefined, isLocal: boolean): Identified | undefined {
  const functions = BY_NAME.get(name)?.filter(({ method }) => !method) ?? [];
  const vendor = module && vendorOf(module);
  const signature = vendor ? functions.find((each) => each.vendor === vendor) : functions[0];
  if (!signature) return undefined;
  const sure = Boolean(vendor) || (signature.vendor === 'halyard' && (module ? mayExportFlags(module) : !isLocal));
  // Other vendors' names are too common to count where they come from elsewhere.
  return sure || signature.vendor === 'halyard' || /Flag|Gate/.test(name) ? { signature, sure } : undefined;
}

function asMethod(modules: Modules, name: string, receiver: T.Node, count: number): Identified | undefined {
  const methods = BY_NAME.get(name)?.filter(({ method }) => method) ?? [];
  if (!methods.length) return undefined;
  const verdict = judge(modules, receiver);
  const own = methods.find(({ vendor }) => vendor === verdict);
  if (own && (name !== 'subscribe' || count > 1)) return { signature: own, sure: true };
  const signature = methods[0]!;
  const { method, arity = 1, vendor } = signature;
  if (count < arity) return undefined;
  if (method === 'own' || (method === 'rare' && verdict in VENDORS)) return { signature, sure: true };
  if (verdict === 'other' || (method === 'common' && vendor !== 'halyard')) {
    return method === 'rare' ||
      /Enabled|Flag|[vV]aria|hasFeature/.test(name) ||
      /feature|toggle/i.test(lastName(modules.ts, receiver))
      ? { signature, sure: false }
      : undefined;
  }
  // Any library's object may be called `client`, and those of message queues have a `subscribe(topic, listener)`.
  const plausible = method === 'rare' ? /client|reader|features|^gb$/i : /^(client|reader)$/;
  return { signature, sure: name !== 'subscribe' && plausible.test(lastName(modules.ts, receiver)) };
}

/**
 * The SDK's read that a callee with `count` arguments is, if any. `node` is the callee, or the import, member or
 * destructured name that it leads to.
 */
export function identify(modules: Modules, node: T.Node, count: number): Identified | undefined {
  const { ts } = modules;
  if (ts.isPropertyAccessExpression(node)) {
    const name = node.name.text;
    const holder = importOf(ts, modules.declarationOf(unwrap(ts, node.expression)));
    const method = asMethod(modules, name, node.expression, count);
    const exported = asFunction(name, holder?.module, true);
    const fits = exported && count > exported.signature.at && (!method || (exported.sure && exported.signature.at > 0));
    return fits ? exported : method;
  }
  const declaration = ts.isIdentifier(node) ? modules.declarationOf(node) : node;
  const imported = importOf(ts, declaration);
  const name = nameOf(declaration) ?? lastName(ts, node);
  const isPicked = declaration && !imported && ts.isBindingElement(declaration);
  const found =
    asFunction(name, imported?.module, Boolean(declaration) && !isPicked) ??
    (isPicked ? asMethod(modules, name, declaration.parent.parent.initializer ?? node, count) : undefined);
  const rare = BY_NAME.get(name)?.find(({ method }) => method === 'rare');
  return found ?? (rare && { signature: rare, sure: false });
}
