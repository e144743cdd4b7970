import type T from 'typescript';
import { createAliases } from './aliases';
import { fieldsRead } from './allFlags';
import { FLAG_WORD, isCommonName } from './apis';
import { createEvaluator } from './evaluate';
import { identify } from './identify';
import type { Site, Unit } from './model';
import { lastName, nameOf, unwrap } from './names';
import type { Reader } from './reader';
import { walk } from './syntax';
import { Trail, type Value } from './value';

const ELEMENT_FACTORY = /^(h|createElement|jsxs?)$/;

/** Reports the reads in a piece of code. Gives the `template` properties in it, which may hold more. */
export function scanScript(reader: Reader, unit: Unit): T.PropertyAssignment[] {
  const { source, file, toFile } = unit;
  const aliases = createAliases(reader, unit);
  const { modules, wrappers } = reader;
  const { ts } = modules;
  const templates: T.PropertyAssignment[] = [];
  const siteOf = (node: T.Node): Site => ({ file, node, start: toFile(node.getStart()), end: toFile(node.end) });

  function visitCall(node: T.Node, wrappedCallee: T.Node, given: () => Value[]) {
    const callee = unwrap(ts, wrappedCallee);
    const name =
      ts.isCallExpression(callee) && !wrappers.makesReaders(lastName(ts, callee)) ? '' : lastName(ts, callee);
    if (!aliases.knows(name)) return;
    const call = { site: siteOf(node), given: given() };
    const count = call.given.length;
    const [first] = call.given;
    if (name === 'subscribe' && (!first || ts.isFunctionLike(first.node) || ts.isObjectLiteralExpression(first.node)))
      return;
    if (ts.isCallExpression(node) && !count && !isCommonName(name)) visitAllFlags(node);

    const targets = createEvaluator(modules, new Trail(true)).evaluate({ node: callee });
    if (targets.filter((target) => !target.unknown && reader.wrapped(call, target.node, name)).length) return;
    const origins = targets
      .filter((target) => target.unknown && !ts.isCallExpression(target.node))
      .map((target) => target.node);
    const candidates = [...new Set([...origins, callee])].flatMap((origin) => identify(modules, origin, count) ?? []);
    const identified = candidates.find(({ sure }) => sure) ?? candidates[0];
    const isOwnFunction =
      targets.length && targets.every((target) => !target.unknown && ts.isFunctionLike(target.node));
    if (identified && (identified.sure || !isOwnFunction)) reader.direct(call, identified.signature, identified.sure);
    // What comes from a context or a store cannot be traced, but its name tells much.
    if (!identified?.sure && FLAG_WORD.test(name) && targets.every((target) => target.unknown)) {
      for (const owner of wrappers.named(name).slice(0, 1)) reader.wrapped(call, owner, name, false);
    }
  }

  function visitAllFlags(call: T.CallExpression) {
    const { fields = [], sure = false } = fieldsRead(modules, call) ?? {};
    const about = { api: { name: 'useFlags', vendor: 'launchdarkly' }, camelCase: true, only: true, sure, through: [] };
    for (const field of fields) {
      const [key, site] = [nameOf(field), siteOf(field)];
      if (key) reader.add({ ...file.locate(site.start), ...about, key, site });
    }
  }

  function attributesOf({ attributes: node }: T.JsxOpeningLikeElement): Value {
    const get = (name: string) =>
      node.properties
        .filter(ts.isJsxAttribute)
        .filter((each) => nameOf(each) === name)
        .at(-1)?.initializer;
    return {
      node,
      attributes: { get, spreads: node.properties.filter(ts.isJsxSpreadAttribute).map((each) => each.expression) },
    };
  }

  const calls: (() => void)[] = [];
  walk(ts, source, (node) => {
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const all: readonly T.Node[] = node.arguments ?? [];
      const isElement = all.length > 1 && ELEMENT_FACTORY.test(lastName(ts, node.expression));
      const given = () => all.slice(isElement ? 1 : 0).map((each) => ({ node: each }));
      calls.push(() => visitCall(node, isElement ? all[0]! : node.expression, given));
    } else if (ts.isJsxOpeningLikeElement(node)) {
      if (!/^[a-z][\w-]*$/.test(node.tagName.getText()))
        calls.push(() => visitCall(node, node.tagName, () => [attributesOf(node)]));
    } else {
      aliases.note(node);
      if (!ts.isPropertyAssignment(node)) return;
      if (nameOf(node) === 'template') templates.push(node);
      if (reader.hasField(nameOf(node))) reader.field(node, siteOf(node));
    }
  });
  // An alias may be declared below its use.
  for (const visit of calls) visit();
  return templates;
}
