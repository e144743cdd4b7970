import type T from 'typescript';
import type { Modules } from './modules';
import { nameOf } from './names';
import { unknown, type Trail, type Value } from './value';

const MAX_NESTING = 16;

/** Looks into the objects, lists, enums, classes and modules that `evaluate` gives. */
export function createMembers(modules: Modules, trail: Trail, evaluate: (value: Value) => Value[]) {
  const { ts } = modules;

  const propertiesOf = ({ node }: Value): readonly T.Node[] | undefined =>
    ts.isObjectLiteralExpression(node) ? node.properties : ts.isEnumDeclaration(node) ? node.members : undefined;

  function parents({ node, frame }: Value): Value[] {
    const clause =
      ts.isClassLike(node) && node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    return clause ? clause.types.flatMap((type) => evaluate({ node: type, frame })) : [];
  }

  function one(holder: Value, name: string, at: T.Node, depth: number): Value[] {
    const { node, frame, attributes } = holder;
    const lost = unknown(at, [...(holder.unknown ?? []), name]);
    const within = (holders: Value[]) => holders.flatMap((each) => one(each, name, at, depth + 1));
    const spread = (nodes: T.Node[]) => within(nodes.flatMap((each) => evaluate({ node: each, frame })));
    const valueOf = (found: T.Node | undefined) => found && evaluate({ node: found, frame });
    if (holder.unknown || depth > MAX_NESTING) return lost;

    if (attributes) {
      const given = attributes.get(name);
      if (given) trail.taken.push(given);
      return valueOf(given) ?? spread(attributes.spreads);
    }
    if (holder.items || ts.isArrayLiteralExpression(node)) {
      const list = holder.items ?? (node as T.ArrayLiteralExpression).elements.map((each) => ({ node: each, frame }));
      if (!/^\d+$/.test(name)) return lost;
      const item = list[Number(name)];
      return list.some((each) => ts.isSpreadElement(each.node)) ? items([holder]) : item ? evaluate(item) : [];
    }
    if (ts.isClassLike(node)) {
      const values = valueOf(modules.ofClass(node, name)) ?? within(parents(holder));
      return values.length ? values : lost;
    }
    if (ts.isModuleDeclaration(node)) return valueOf(node.body && modules.inScope(node.body, name)) ?? lost;
    if (ts.isSourceFile(node)) {
      const whole = modules.exported(node, 'default');
      return valueOf(modules.exported(node, name)) ?? (whole ? spread([whole]) : lost);
    }
    const properties = propertiesOf(holder);
    // A ref stands for what it holds.
    if (!properties) return name === 'value' || name === 'current' ? [holder] : lost;
    const byName = modules.byName(properties);
    const found = byName.get(name)?.at(-1);
    const unnamed = byName.get(undefined) ?? [];
    const spreads = unnamed.filter(ts.isSpreadAssignment).filter((each) => !found || each.pos > found.pos);
    const computed = found ? [] : unnamed.filter((each) => !ts.isSpreadAssignment(each));
    if (computed.length) trail.varies = true;
    const chosen = computed.filter((each) =>
      nameTexts(each, holder).some((text) => text === name || text === undefined),
    );
    return [
      ...(valueOf(found) ?? []),
      ...chosen.flatMap((each) => valueOf(each)!),
      ...spread(spreads.map((each) => each.expression)),
    ];
  }

  const nameValues = (property: T.Node, { frame }: Value): Value[] => {
    const { name } = property as T.NamedDeclaration;
    if (name && ts.isComputedPropertyName(name)) return evaluate({ node: name.expression, frame });
    return name ? [{ node: name, text: nameOf(property) }] : unknown(property);
  };
  const nameTexts = (property: T.Node, holder: Value) =>
    nameValues(property, holder).map(({ node, unknown }) =>
      !unknown && ts.isLiteralExpression(node) ? node.text : undefined,
    );

  function items(holders: Value[], depth = 0): Value[] {
    trail.varies = true;
    return holders.flatMap((holder) => {
      const { node, frame } = holder;
      if (holder.unknown || depth > MAX_NESTING) return unknown(node, holder.unknown);
      const parts = ts.isArrayLiteralExpression(node) ? node.elements : propertiesOf(holder);
      const list = holder.items ?? parts?.map((each) => ({ node: each, frame }));
      return (list ?? unknown(node)).flatMap((part) =>
        ts.isSpreadElement(part.node) || ts.isSpreadAssignment(part.node)
          ? items(evaluate({ ...part, node: part.node.expression }), depth + 1)
          : evaluate(part),
      );
    });
  }

  function keys(holders: Value[]): Value[] {
    trail.varies = true;
    return holders.flatMap(
      (holder) =>
        (!holder.unknown && propertiesOf(holder)?.flatMap((each) => nameValues(each, holder))) || unknown(holder.node),
    );
  }

  const member = (holders: Value[], name: string, at: T.Node) => holders.flatMap((holder) => one(holder, name, at, 0));
  return { member, items, keys, parents };
}
