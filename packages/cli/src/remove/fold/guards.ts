import type T from 'typescript';
import { apiOf, isKey, passes } from '../evaluate/apis';
import { constant, fieldOf, isUndefined } from '../model/known';
import { bare, nameOf, propertyOf } from '../model/syntax';
import { dropItem, editsOf, requireImport, verbatimIn, type Folder } from './folder';
import { placeCode, RANK } from './place';

/** The route guards, and the position of their key. Their options follow it. */
const KEY_POSITIONS: Record<string, number> = { canMatchFlag: 0, flagGuard: 1 };
const GUARD_FIELDS = /^(can(Match|Activate|ActivateChild|Load)|beforeEnter)$/;

/** The field of a route that holds a guard, and the list in that field. */
function slotOf({ ts }: Folder, call: T.Node) {
  const list = ts.isArrayLiteralExpression(call.parent) ? call.parent : undefined;
  const field = (list ?? call).parent;
  return ts.isPropertyAssignment(field) && GUARD_FIELDS.test(nameOf(field) ?? '') ? { field, list } : undefined;
}

function dropGuard(folder: Folder, call: T.CallExpression) {
  const slot = slotOf(folder, call);
  if (!slot) placeCode(folder, call, '() => true', RANK.loose);
  else if (slot.list && slot.list.elements.length > 1) dropItem(folder, call, slot.list.elements);
  else dropItem(folder, slot.field, slot.field.parent.properties);
}

/** The route that can never match, if it is an item of a list and has no other `canMatch` guard to run. */
function deadRoute(folder: Folder, call: T.CallExpression) {
  const slot = slotOf(folder, call);
  const route = slot?.list?.elements.length === 1 && nameOf(slot.field) === 'canMatch' ? slot.field.parent : undefined;
  return route && folder.ts.isArrayLiteralExpression(route.parent)
    ? { route, routes: route.parent.elements }
    : undefined;
}

function closeGuard(folder: Folder, call: T.CallExpression, isAngular: boolean, options: T.Node | undefined): boolean {
  const { ts } = folder;
  const redirect = propertyOf(ts, options, 'redirect')?.initializer;
  if (!redirect) {
    if (options && !isUndefined(fieldOf(folder.evaluate(options), 'redirect'))) return false;
    const dead = isAngular ? deadRoute(folder, call) : undefined;
    if (dead) dropItem(folder, dead.route, dead.routes);
    else placeCode(folder, call, '() => false', RANK.loose);
    return true;
  }
  const target = folder.evaluate(redirect);
  const isAddress = target?.kind === 'constant' && typeof target.value === 'string';
  const whole = folder.spanOf(call);
  const needs = (name: string, module: string) =>
    requireImport(folder, call, { start: whole.start, end: whole.start + 1 }, name, module);
  const wrapping = isAngular
    ? isAddress &&
      needs('inject', '@angular/core') &&
      needs('Router', '@angular/router') && ['() => inject(Router).parseUrl(', ')']
    : isAddress
      ? ['() => ', '']
      : ts.isObjectLiteralExpression(redirect) && ['() => (', ')'];
  if (!wrapping || !slotOf(folder, call)) return false;
  editsOf(folder, call).keep(
    whole,
    folder.spanOf(redirect),
    verbatimIn(folder, redirect),
    ...(wrapping as [string, string]),
  );
  folder.visit(redirect);
  return true;
}

/** Rewrites a route guard of the flag, or a list of keys that has it. */
export function foldGuard(folder: Folder, call: T.CallExpression): boolean {
  const { ts } = folder;
  const { vendor, name = '' } = apiOf(folder, call) ?? {};
  if (vendor !== 'halyard') return false;
  const [keys] = call.arguments;
  if (name === 'dehydrate' && keys && ts.isArrayLiteralExpression(keys)) {
    for (const key of keys.elements) if (isKey(folder, folder.evaluate(key))) dropItem(folder, key, keys.elements);
    return false;
  }
  const position = KEY_POSITIONS[name];
  if (position === undefined || !isKey(folder, folder.evaluate(call.arguments[position]))) return false;
  const options = call.arguments[position + 1];
  const option = (field: string) => (options ? fieldOf(folder.evaluate(options), field) : constant(undefined));
  const passed = isUndefined(option('domain')) && folder.isPure(call) ? passes(folder, option('value')) : undefined;
  if (passed) dropGuard(folder, call);
  return passed === undefined
    ? false
    : passed || closeGuard(folder, call, position === 0, options && bare(ts, options));
}
