import type T from 'typescript';
import { own } from '../../../rules/src';
import { keysOf } from './keys';
import { createNames, importOf, unwrap, type Names } from './names';
import type { Parser } from './parser';
import { FUNCTIONS, GATES, MAY_READ, METHODS, type Findings, type Read, type ToFile } from './read';
import { judge, lastName, mayExportFlags } from './receivers';
import type { Ts } from './tools';

/** A piece of code: a file, a Vue script block or an expression in a template. */
export interface Code {
  text: string;
  /** Where its imports start from. The extension tells the dialect. */
  path: string;
  toFile: ToFile;
  /** The script whose names it can use. */
  outer?: Names | undefined;
  /** Whether the whole text is one expression that gives a key. */
  isKey?: boolean;
}

/** The `template` of a component, written in its script. */
export interface InlineTemplate {
  framework: 'angular' | 'vue';
  text: string;
  toFile: ToFile;
}

type Certainty = Pick<Read, 'sure' | 'receiver'>;

const ELEMENT_FACTORY = /^(h|createElement|jsxs?)$/;
const isReadOrFactory = (name: string) => MAY_READ.test(name) || ELEMENT_FACTORY.test(name);
/** One character of a string literal as it is written; a line continuation, which is none, stays with the next. */
const WRITTEN_CHARACTER = /(?:\\\r?\n)*(?:\\u\{\w+\}|\\u\w{4}|\\x\w{2}|\\[^]|\r\n|[^])/g;

function inlineTemplate(ts: Ts, node: T.PropertyAssignment, toFile: ToFile): InlineTemplate | undefined {
  const literal = unwrap(ts, node.initializer);
  if (!ts.isStringLiteralLike(literal) && !ts.isTemplateExpression(literal)) return undefined;
  const written = literal.getText().slice(1, -1);
  if (!MAY_READ.test(written)) return undefined;
  const start = literal.getStart() + 1;
  const inDecorator = Boolean(ts.findAncestor(node, ts.isDecorator));
  if (!inDecorator && !/<(FeatureFlag|feature-flag)\b/.test(written)) return undefined;
  const framework = inDecorator ? 'angular' : 'vue';
  if (ts.isTemplateExpression(literal)) return { framework, text: written, toFile: (offset) => toFile(start + offset) };
  const offsets = Array.from(written.matchAll(WRITTEN_CHARACTER), (match) => match.index);
  return { framework, text: literal.text, toFile: (offset) => toFile(start + (offsets[offset] ?? 0)) };
}

/** Reports the reads in a piece of code. Gives its names, and the templates in it that may hold more. */
export function scanScript(parser: Parser, { text, path, toFile, outer, isKey }: Code, findings: Findings) {
  const { ts } = parser;
  const { source, names } = parser.parse(path, isKey ? `(${text}\n)` : text, outer);
  const templates: (InlineTemplate & { outer: Names })[] = [];

  function report(key: T.Node | undefined, certainty: Certainty | undefined) {
    if (!key || !certainty) return;
    const offset = toFile(unwrap(ts, key).getStart() - (isKey ? 1 : 0));
    for (const found of keysOf(parser, names, key)) findings.read({ offset, ...found, ...certainty });
  }

  /** A function's or a component's name where it was exported, and whether it can be Halyard's. */
  function identify(node: T.Node) {
    const isMember = ts.isPropertyAccessExpression(node);
    const declaration = names.declarationOf(isMember ? node.expression : node);
    const imported = importOf(ts, declaration);
    // Without a declaration it is auto-imported, and a destructured name comes from `require` or `import()`.
    const sure = imported
      ? mayExportFlags(imported.module)
      : !isMember && (!declaration || ts.isBindingElement(declaration));
    return { name: (!isMember && imported?.name) || lastName(ts, node), sure };
  }

  function methodCertainty(method: string, call: T.CallExpression, receiver: T.Node): Certainty | undefined {
    const { arity, name: distinction } = own(METHODS, method) ?? {};
    if (!arity) return undefined;
    const verdict = judge(ts, names, receiver);
    const [key] = call.arguments;
    const takesObserver =
      key && method === 'subscribe' && (ts.isFunctionLike(key) || ts.isObjectLiteralExpression(key));
    if (takesObserver || (call.arguments.length < arity && (verdict !== 'client' || method === 'subscribe')))
      return undefined;
    if (verdict === 'client' || distinction === 'own') return { sure: true };
    if (verdict === 'other') return distinction === 'rare' ? { sure: false } : undefined;
    // Any library's object may be called `client`, and those of message queues have a `subscribe(topic, listener)`.
    const plausible =
      distinction === 'rare'
        ? /client|reader|features|^gb$/i
        : method === 'subscribe'
          ? undefined
          : /^(client|reader)$/;
    const imported = importOf(ts, names.declarationOf(unwrap(ts, receiver)));
    return { sure: Boolean(plausible?.test(lastName(ts, receiver))), receiver: imported?.name };
  }

  function reportMethod(method: string, call: T.CallExpression, receiver: T.Node) {
    const certainty = methodCertainty(method, call, receiver);
    const [first] = call.arguments;
    if (!first || !own(METHODS, method)?.takesList) return report(first, certainty);
    const list = unwrap(ts, first);
    for (const key of ts.isArrayLiteralExpression(list) ? list.elements : [list]) report(key, certainty);
  }

  /** The `flag` among a gate's properties; failing that a spread, which may hold it. */
  function reportGate(component: T.Node, properties: readonly T.NamedDeclaration[]) {
    const { name, sure } = identify(component);
    if (!GATES.includes(name)) return;
    const flag = properties.find((property) => property.name?.getText() === 'flag');
    const spread = properties.find((property) => !property.name);
    report((flag as T.PropertyAssignment | undefined)?.initializer ?? flag?.name ?? spread, { sure });
  }

  function visitCall(call: T.CallExpression) {
    const callee = unwrap(ts, call.expression);
    // Only a plain name can be a renamed read.
    if (!ts.isIdentifier(callee) && !isReadOrFactory(lastName(ts, callee))) return;
    const { name, sure } = identify(callee);
    const [first, second] = call.arguments;
    const position = own(FUNCTIONS, name);
    if (position !== undefined) return report(call.arguments[position], { sure });
    if (ELEMENT_FACTORY.test(name) && first && second && ts.isObjectLiteralExpression(second)) {
      return reportGate(first, second.properties);
    }
    if (ts.isPropertyAccessExpression(callee)) {
      return reportMethod(name, call, callee.expression);
    }

    // const { isOn } = client
    const declaration = names.declarationOf(callee);
    if (declaration && ts.isBindingElement(declaration)) {
      const method = (declaration.propertyName ?? declaration.name).getText();
      reportMethod(method, call, declaration.parent.parent.initializer ?? callee);
    } else if (own(METHODS, name)?.name === 'rare') {
      report(first, { sure: false });
    }
  }

  function visit(node: T.Node) {
    if (ts.isCallExpression(node)) visitCall(node);
    else if (ts.isJsxOpeningLikeElement(node)) reportGate(node.tagName, node.attributes.properties);
    else if (ts.isPropertyAssignment(node) && node.name.getText() === 'template') {
      const template = inlineTemplate(ts, node, toFile);
      const component = ts.findAncestor(node, ts.isClassLike);
      if (template) templates.push({ ...template, outer: createNames(ts, source, outer, component) });
    } else if (ts.isVariableDeclaration(node) && node.parent.parent.parent === source) {
      if (judge(ts, names, node.name) === 'client') findings.client(node.name.getText());
    }
    ts.forEachChild(node, visit);
  }

  const [statement] = source.statements;
  if (isKey && statement && ts.isExpressionStatement(statement)) report(statement.expression, { sure: true });
  else visit(source);
  return { names, templates };
}
