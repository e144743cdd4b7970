import type T from 'typescript';
import { callResult, ITERATES } from './builtins';
import { declaresProp, inputName } from './components';
import { createMembers } from './members';
import type { Modules } from './modules';
import { lastName, nameOf, unwrap } from './names';
import { returnsOf } from './syntax';
import { unknown, type Evaluator, type Frame, type Trail, type Value } from './value';

/** These bound the work on generated or tangled code; what lies beyond them is unknown. */
const MAX_STEPS = 20_000;
const MAX_DEPTH = 100;

/** Tells what expressions may be, as far as constants, objects, lists, calls and the given arguments show. */
export function createEvaluator(modules: Modules, trail: Trail): Evaluator {
  const { ts } = modules;
  const active = new Set<T.Node>();
  let steps = 0;

  const all = (nodes: readonly T.Node[], frame?: Frame) => nodes.flatMap((node) => evaluate({ node, frame }));
  const vueScript = (node: T.Node) => {
    const unit = modules.unitOf(node);
    return /\.vue$/i.test(unit.file.path) ? (unit.kind === 'script' ? unit : unit.outer)?.source : undefined;
  };

  /** An argument of `owner`, if the call is known. */
  function argument(owner: T.Node, index: number, at: T.Node, from: Frame | undefined, isRest = false): Value[] {
    let frame = from;
    while (frame && frame.owner !== owner) frame = frame.next;
    if (!frame) {
      trail.open.add(owner);
      return unknown(at);
    }
    const given = frame.given.slice(index, isRest ? undefined : index + 1);
    for (const { node, attributes } of given) if (!attributes) trail.taken.push(node);
    if (frame.given.slice(0, index + 1).some(({ node }) => ts.isSpreadElement(node))) {
      // `(...all) => read(...all)`
      const [only, ...others] = frame.given.flatMap(evaluate);
      if (frame.given.length > 1 || others.length || !only?.items) return unknown(at);
      return isRest ? [only] : only.items.slice(index, index + 1).flatMap(evaluate);
    }
    return isRest ? [{ node: at, items: given }] : given.flatMap(evaluate);
  }

  function props(at: T.Node, frame: Frame | undefined) {
    const script = vueScript(at);
    return script ? argument(script, 0, at, frame) : unknown(at);
  }

  const orDefault = (values: Value[], { initializer }: { initializer?: T.Node }, frame?: Frame) =>
    values.length || !initializer ? values : all([initializer], frame);

  /** The class that a declaration's type names, which stands for its instances. */
  function ofType({ type }: { type?: T.TypeNode }) {
    const named = type && ts.isTypeReferenceNode(type) ? all([type.typeName]) : [];
    return named.filter(({ node }) => ts.isClassLike(node));
  }

  function parameter(node: T.ParameterDeclaration, frame?: Frame): Value[] {
    const owner = node.parent;
    const index = owner.parameters.filter((each) => nameOf(each) !== 'this').indexOf(node);
    const call = owner.parent;
    if (ts.isCallExpression(call) && ts.isPropertyAccessExpression(call.expression) && call.arguments[0] === owner) {
      if (ITERATES.get(call.expression.name.text) === index) return items(all([call.expression.expression], frame));
    }
    const input = ts.isSetAccessor(owner) && inputName(ts, owner);
    if (input) return member(argument(owner.parent, 0, node, frame), input, node);
    if (nameOf(owner) === 'setup' && index === 0 && vueScript(node)) return props(node, frame);
    const given = argument(
      ts.isConstructorDeclaration(owner) ? owner.parent : owner,
      index,
      node,
      frame,
      Boolean(node.dotDotDotToken),
    );
    return orDefault(given, node, frame);
  }

  function binding(node: T.BindingElement, frame?: Frame): Value[] {
    const whole = all([node.parent.parent], frame);
    const name = ts.isArrayBindingPattern(node.parent) ? `${node.parent.elements.indexOf(node)}` : nameOf(node);
    if (node.dotDotDotToken) return whole;
    return name === undefined ? unknown(node) : orDefault(member(whole, name, node), node, frame);
  }

  /** A text that is assigned to something changeable proves nothing. */
  function changeable(node: T.Node, sources: T.Node[], frame?: Frame) {
    trail.varies = true;
    const isText = (source: T.Node) => ts.isStringLiteralLike(unwrap(ts, source));
    const texts = sources.filter(isText).filter((source) => source.getWidth() > 2);
    const values = all(
      sources.filter((source) => !isText(source)),
      frame,
    );
    return [...values, ...(texts.length || !sources.length ? unknown(node) : [])];
  }

  function variable(node: T.VariableDeclaration, frame?: Frame): Value[] {
    const loop = node.parent.parent;
    if (ts.isForOfStatement(loop)) return items(all([loop.expression], frame));
    if (ts.isForInStatement(loop)) return keys(all([loop.expression], frame));
    if (!node.initializer) return unknown(node);
    return ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const
      ? all([node.initializer], frame)
      : changeable(node, [node.initializer], frame);
  }

  function property(node: T.PropertyDeclaration, frame?: Frame): Value[] {
    const input = inputName(ts, node);
    if (input) return member(argument(node.parent, 0, node, frame), input, node);
    const sources = [
      ...(node.initializer ? [node.initializer] : []),
      ...(modules.assignments(node.parent).get(`this.${nameOf(node)}`) ?? []),
    ];
    const isFixed = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly && sources.length;
    return isFixed ? all(sources, frame) : changeable(node, sources, frame);
  }

  function isReassigned(declaration: T.NamedDeclaration) {
    const isVariable =
      ts.isParameter(declaration) || ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
    if (!isVariable || ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return false;
    const scope = ts.findAncestor(declaration, ts.isFunctionLike) ?? declaration.getSourceFile();
    return modules.assignments(scope).has(declaration.name.getText());
  }

  function identifier(node: T.Identifier, frame?: Frame): Value[] {
    const declaration = modules.declarationOf(node);
    if (declaration) return isReassigned(declaration) ? unknown(node) : all([declaration], frame);
    if (node.text === 'undefined') return [];
    const script = modules.unitOf(node).kind === 'expression' && vueScript(node);
    if (script && declaresProp(ts, script, node.text)) return member(props(node, frame), node.text, node);
    const imported = modules.autoImported(node.text);
    return imported ? all([imported]) : unknown(node);
  }

  function access(node: T.PropertyAccessExpression, frame?: Frame): Value[] {
    const declaration = modules.declarationOf(node);
    if (declaration) return all([declaration], frame);
    const ofThis = node.expression.kind === ts.SyntaxKind.ThisKeyword;
    const reactClass = ofThis && node.name.text === 'props' && ts.findAncestor(node, ts.isClassLike);
    if (reactClass) return argument(reactClass, 0, node, frame);
    const script = ofThis && vueScript(node);
    const isProp = script && declaresProp(ts, script, node.name.text);
    return member(isProp ? props(node, frame) : all([node.expression], frame), node.name.text, node);
  }

  function element(node: T.ElementAccessExpression, frame?: Frame): Value[] {
    const holders = all([node.expression], frame);
    return all([node.argumentExpression], frame).flatMap((index) => {
      const text = index.text ?? (!index.unknown && ts.isLiteralExpression(index.node) ? index.node.text : undefined);
      if (text !== undefined) return member(holders, text, node);
      // A wrapper's callers tell which one it is.
      return trail.open.size ? unknown(node) : items(holders);
    });
  }

  function step(node: T.Node, frame?: Frame): Value[] {
    const { SyntaxKind: Kind } = ts;
    if (ts.isIdentifier(node)) return identifier(node, frame);
    if (ts.isPropertyAccessExpression(node)) return access(node, frame);
    if (ts.isElementAccessExpression(node)) return element(node, frame);
    if (ts.isCallExpression(node)) return callResult(modules, evaluator, node, frame);
    if (ts.isNewExpression(node)) {
      if (lastName(ts, node) === 'Set') return all(node.arguments ?? [], frame);
      const given = (node.arguments ?? []).map((each) => ({ node: each, frame }));
      return all([node.expression], frame).map((made) =>
        made.unknown ? { ...made, node } : { ...made, frame: { owner: made.node, given, next: made.frame } },
      );
    }
    if (ts.isConditionalExpression(node)) return all([node.whenTrue, node.whenFalse], frame);
    if (ts.isBinaryExpression(node)) {
      const operator = node.operatorToken.kind;
      if (operator === Kind.AmpersandAmpersandToken) return all([node.right], frame);
      if (operator === Kind.BarBarToken || operator === Kind.QuestionQuestionToken)
        return all([node.left, node.right], frame);
    }
    if (ts.isSpreadElement(node)) return all([node.expression], frame);
    if (ts.isVariableDeclaration(node)) return variable(node, frame);
    if (ts.isBindingElement(node)) return binding(node, frame);
    if (ts.isParameter(node) || ts.isPropertyDeclaration(node)) {
      const instances = trail.wantsInstances ? ofType(node) : [];
      return instances.length ? instances : ts.isParameter(node) ? parameter(node, frame) : property(node, frame);
    }
    if (ts.isGetAccessor(node)) return all(returnsOf(ts, node), frame);
    if (ts.isPropertyAssignment(node) || ts.isEnumMember(node))
      return node.initializer ? all([node.initializer], frame) : unknown(node);
    if (ts.isShorthandPropertyAssignment(node)) return all([node.name], frame);
    if (node.kind === Kind.NullKeyword || node.kind === Kind.FalseKeyword) return [];
    if (node.kind === Kind.ThisKeyword || node.kind === Kind.SuperKeyword) {
      const holder = ts.findAncestor(
        node,
        (each) =>
          ts.isClassLike(each) ||
          (ts.isObjectLiteralExpression(each) &&
            each.properties.some((one) => one.pos <= node.pos && node.end <= one.end && ts.isFunctionLike(one))),
      );
      return !holder
        ? unknown(node)
        : node.kind === Kind.SuperKeyword
          ? parents({ node: holder, frame })
          : [{ node: holder, frame }];
    }
    if (
      ts.isImportOrExportSpecifier(node) ||
      ts.isImportClause(node) ||
      ts.isNamespaceImport(node) ||
      ts.isNamespaceExport(node)
    ) {
      const target = modules.target(node);
      return target ? all([target]) : unknown(node);
    }
    return [{ node, frame }];
  }

  function evaluate(value: Value): Value[] {
    if (value.unknown || value.items || value.attributes || value.text !== undefined) return [value];
    const node = unwrap(ts, value.node);
    if (active.has(node) || active.size > MAX_DEPTH || ++steps > MAX_STEPS) return unknown(node);
    // In a recursive call a parameter leads to itself, with other arguments.
    if (!ts.isParameter(node)) active.add(node);
    const values = step(node, value.frame);
    active.delete(node);
    return values;
  }

  const { member, items, keys, parents } = createMembers(modules, trail, evaluate);
  const evaluator: Evaluator = { evaluate, member, items, keys, props, trail };
  return evaluator;
}
