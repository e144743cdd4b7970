import type T from 'typescript';
import { provided } from './components';
import type { Modules } from './modules';
import { lastName, loadedModule, unwrap } from './names';
import { joinedPieces, returnsOf } from './syntax';
import { unknown, type Evaluator, type Frame, type Value } from './value';

/** A list's methods that call back, and which of the callback's parameters is the item. */
export const ITERATES = new Map([
  ...['map', 'flatMap', 'forEach', 'filter', 'some', 'every', 'find', 'findLast', 'findIndex'].map(
    (name) => [name, 0] as const,
  ),
  ['reduce', 1],
]);

/** Functions whose result stands for their first argument. */
const PASSES_ON =
  /^(freeze|useCallback|memo|forwardRef|observer|cache|memoize|toRefs|withDefaults|readonly|markRaw|String)$/;
/** Functions whose result stands for their first argument, or for what it returns. */
const UNWRAPS = /^(useMemo|computed|toValue|unref|toRef)$/;
const HOLDS_STATE = /^(ref|shallowRef|signal|reactive|useRef)$/;
const KEEPS_ITEMS = /^(filter|slice|sort|toSorted|reverse)$/;

/** What a function returns for these arguments. Anything else stands for itself, as a signal does for its value. */
export function invoke({ ts }: Modules, { evaluate }: Evaluator, callee: Value, given: Value[]): Value[] {
  const { node } = callee;
  if (callee.unknown || callee.attributes || !ts.isFunctionLike(node)) return [callee];
  const frame = { owner: node, given, next: callee.frame };
  return returnsOf(ts, node as T.FunctionLikeDeclaration).flatMap((result) => evaluate({ node: result, frame }));
}

/** What a call gives: by the rules of the language and the frameworks, or by the body of the project's own function. */
export function callResult(modules: Modules, evaluator: Evaluator, call: T.CallExpression, frame?: Frame): Value[] {
  const { ts } = modules;
  const { evaluate, items, keys, member } = evaluator;
  const name = lastName(ts, call);
  const callee = unwrap(ts, call.expression);
  const given = call.arguments.map((node) => ({ node, frame }));
  const argument = (index: number) => given.slice(index, index + 1).flatMap(evaluate);
  const results = (values: Value[]) => values.flatMap((value) => invoke(modules, evaluator, value, []));
  const orUnknown = (values: Value[]) => (values.length ? values : unknown(call));
  const list = (values: Value[]): Value[] => [{ node: call, items: values }];

  const specifier = loadedModule(ts, call);
  if (specifier !== undefined) {
    const module = modules.moduleOf(call, specifier);
    return module ? [{ node: module }] : unknown(call);
  }
  if (name === 'defineProps') return evaluator.props(call, frame);
  if (name === 'toRef' && given.length > 1) return member(argument(0), given[1]!.node.getText().slice(1, -1), call);
  const isGlobal =
    !ts.isPropertyAccessExpression(callee) || /^(Object|React|Vue)$/.test(lastName(ts, callee.expression));
  if (PASSES_ON.test(name) && isGlobal && given.length) return argument(0);
  if (UNWRAPS.test(name)) return results(argument(0));
  if (HOLDS_STATE.test(name)) {
    evaluator.trail.varies = true;
    return [...argument(0).filter(({ node }) => !ts.isStringLiteralLike(node)), ...unknown(call)];
  }
  if (name === 'inject') return orUnknown(argument(0).filter(({ node }) => ts.isClassLike(node)));
  if (name === 'useContext' || name === 'use') {
    return orUnknown(
      argument(0)
        .flatMap(({ node }) => provided(ts, node))
        .flatMap((node) => evaluate({ node })),
    );
  }
  if (name === 'defineStore') return results(argument(1));

  if (ts.isPropertyAccessExpression(callee)) {
    const receiver = () => evaluate({ node: callee.expression, frame });
    if (ts.isIdentifier(callee.expression) && callee.expression.text === 'Object') {
      if (name === 'values') return list(items(argument(0)));
      if (name === 'keys') return list(keys(argument(0)));
      if (name !== 'entries') return unknown(call);
      const holders = argument(0);
      return list(keys(holders).flatMap((key) => list([key, ...member(holders, key.text ?? '', call)])));
    }
    if (name === 'toString' || (name === 'bind' && given.length < 2)) return receiver();
    if (KEEPS_ITEMS.test(name)) return list(items(receiver()));
    if (joinedPieces(ts, call)) return [{ node: call, frame }];
    if (name === 'find' || name === 'at') return items(receiver());
    if (name === 'map') return list(results(argument(0)));
  }

  return evaluate({ node: callee, frame }).flatMap((value) => {
    const isFunction = !value.unknown && ts.isFunctionLike(value.node);
    if (!isFunction && given.length) return unknown(call);
    return value.unknown ? unknown(call, value.unknown) : invoke(modules, evaluator, value, given);
  });
}
