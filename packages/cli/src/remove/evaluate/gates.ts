import type T from 'typescript';
import type { Job } from '../model/job';
import { constant, fieldOf, type Frame, type Known } from '../model/known';
import { childrenOf } from '../model/syntax';
import { isKey, passes } from './apis';
import { invoke } from './invoke';

/** The SDKs' components that show their children by a flag, and their prop for its key. */
const KEY_PROPS: Record<string, string> = { 'halyard FeatureFlag': 'flag', 'growthbook IfFeatureEnabled': 'feature' };

type Element = T.JsxElement | T.JsxSelfClosingElement;

export const tagOf = ({ ts }: Job, node: Element) => (ts.isJsxElement(node) ? node.openingElement : node);

/** The expression that is an element's only child. */
export function onlyExpression({ ts }: Job, node: T.Node) {
  const [child, ...others] = childrenOf(ts, node);
  return child && !others.length && ts.isJsxExpression(child) ? child.expression : undefined;
}

function propsOf(job: Job, node: Element, frame: Frame | undefined): Known | undefined {
  const { ts } = job;
  const fields = new Map<string, Known>();
  const pass = (name: string, known: Known | undefined, from: T.Node) =>
    fields.set(name, { kind: 'opaque', from, ...known });
  for (const attribute of tagOf(job, node).attributes.properties) {
    if (!ts.isJsxAttribute(attribute)) return undefined;
    const { name, initializer } = attribute;
    const given = initializer && ts.isJsxExpression(initializer) ? initializer.expression : initializer;
    // In an attribute, `&amp;` is an ampersand.
    const hasEntity = given === initializer && given?.getText().includes('&');
    const isScalar = given && !ts.isJsxElement(given) && !ts.isJsxSelfClosingElement(given) && !ts.isJsxFragment(given);
    pass(
      name.getText(),
      !given ? constant(true) : isScalar && !hasEntity ? job.evaluate(given, frame) : undefined,
      attribute,
    );
  }
  if (childrenOf(ts, node).length) pass('children', frame && job.evaluate(onlyExpression(job, node), frame), node);
  return { kind: 'record', fields, complete: true, frozen: true };
}

/** The SDK's gate that an element is, as its vendor and name. */
export function gateOf(job: Job, node: Element) {
  const api = job.apiAt(job.documentOf(node), job.spanOf(node).start);
  return api && `${api.vendor} ${api.name}`;
}

/** What a gate shows, or a component of the project that is no more than one: a prop, or nothing. */
export function evaluateElement(job: Job, node: Element, frame: Frame | undefined): Known | undefined {
  const { tagName } = tagOf(job, node);
  const props = /^[a-z][^.]*$/.test(tagName.getText()) ? undefined : propsOf(job, node, frame);
  if (props?.kind !== 'record' || props.fields.has('key') || props.fields.has('ref')) return undefined;
  const keyProp = KEY_PROPS[gateOf(job, node) ?? ''];
  if (!keyProp) {
    const isCandidate = [...props.fields.values()].some((prop) => isKey(job, prop));
    return isCandidate ? invoke(job, job.evaluate(tagName, frame), [props]) : undefined;
  }
  const passed = isKey(job, props.fields.get(keyProp)) ? passes(job, fieldOf(props, 'value')) : undefined;
  return passed === undefined ? undefined : { ...fieldOf(props, passed ? 'children' : 'fallback')!, ours: true };
}
