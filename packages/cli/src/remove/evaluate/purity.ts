import type T from 'typescript';
import type { Job } from '../model/job';
import { carries, unboxed, type Frame } from '../model/known';
import { bare, isAssignment, isJsx, nameOf, operatorOf } from '../model/syntax';
import { apiOf } from './apis';
import { membersOf } from './bindings';
import { builtInOf } from './calls';
import { operandOf, shortCircuit, testOf } from './truth';

/** The frameworks' functions that only make a value. */
const MAKERS = /^(use(Callback|Context|Ref)|computed|(shallowR|r)ef|signal|lazy|defineAsyncComponent|Boolean)$/;
const CLIENT_GETTERS =
  /^(useFlagClient|injectFlagClient|useGrowthBook|useOpenFeatureClient|useLDClient|usePostHog|useUnleashClient)$/;
/** Well-known packages' hooks that only look something up. */
const LOOKUPS = /^use(Navigate|Location|Params|Router|Route|Pathname|Translation|I18n|Dispatch|Theme)$/;
/** The methods of texts and lists that only look. */
const QUERIES = /^(includes|(starts|ends)With|indexOf|trim|to(Lower|Upper)Case|toFixed|map|filter|some|every)$/;
const FLAG_SERVICE = /^\w*(Flag|Feature|Toggle)s?(Service|Client)$/;
/** Reads that also do something else. */
const ACTIVE_READS = /^(subscribe|on[A-Z]|dehydrate|useSuspense)/;

/** Whether a token or a type is that of a service for flags, which is only injected to be asked. */
export const isFlagService = (token: T.Node | undefined) => FLAG_SERVICE.test(token?.getText() ?? '');

/** Whether a call without arguments reads one of the component's signals. */
function readsSignal(job: Job, call: T.CallExpression) {
  const { ts } = job;
  const callee = call.expression;
  const owner = job.pieceOf(call).template?.component;
  if (!owner || call.arguments.length || !ts.isIdentifier(callee)) return false;
  const member = membersOf(job, owner).find((each) => nameOf(each) === callee.text);
  const made = member && ts.isPropertyDeclaration(member) && member.initializer;
  return Boolean(made && /^(signal|computed|input|model|toSignal|inject(Feature|Flag)\w*)\b/.test(made.getText()));
}

function isPureCall(job: Job, call: T.CallExpression, frame: Frame | undefined) {
  const { ts } = job;
  if (!job.isPure(call.expression, frame)) return false;
  const api = apiOf(job, call);
  // The operators of a stream that is known have been looked into.
  if (!api && unboxed('stream', job.evaluate(call, frame))) return true;
  if (!call.arguments.every((argument) => job.isPure(argument, frame))) return false;
  if (api) return !ACTIVE_READS.test(api.name);
  // A function of the project's own that gives a plain value is left to run, even if it does nothing today.
  const known = job.evaluate(call, frame);
  if (known && known.kind !== 'instance' && (known.kind !== 'constant' || carries(known))) return true;
  const name = builtInOf(job, call) ?? '';
  const [callback] = call.arguments;
  if (name === 'inject') return isFlagService(callback);
  if (name === 'useState') return !callback || job.evaluate(callback, frame)?.kind === 'constant';
  const givesWithoutEffect = Boolean(callback && ts.isArrowFunction(callback) && job.isPure(callback.body, frame));
  if (name === 'useMemo') return givesWithoutEffect;
  const callee = bare(ts, call.expression);
  if (ts.isPropertyAccessExpression(callee) && QUERIES.test(callee.name.text)) {
    const takesFunction = /^(map|filter|some|every)$/.test(callee.name.text);
    return !takesFunction || givesWithoutEffect;
  }
  const origin = job.originOf(callee);
  if (origin?.module === 'next/dynamic') return true;
  return (
    MAKERS.test(name) ||
    CLIENT_GETTERS.test(origin?.name ?? '') ||
    Boolean(origin?.module && LOOKUPS.test(origin.name)) ||
    readsSignal(job, call)
  );
}

export function isPure(job: Job, node: T.Node, frame: Frame | undefined): boolean {
  const { ts } = job;
  const partsArePure = () => !node.forEachChild((child) => !job.isPure(child, frame));
  const operand = operandOf(job, node, frame);
  if (operand) return job.isPure(testOf(job, node), frame) && job.isPure(operand, frame);
  if (shortCircuit(job, node, frame)) return job.isPure((node as T.OptionalChain).expression, frame);
  if (ts.isCallExpression(node)) return isPureCall(job, node, frame);
  if (ts.isAwaitExpression(node)) return carries(job.evaluate(node, frame)) && partsArePure();
  if (ts.isFunctionLike(node)) return !(node.name && ts.isComputedPropertyName(node.name));
  if (isJsx(ts, node) && job.evaluate(node, frame)?.ours) return true;
  if (ts.isBinaryExpression(node) && isAssignment(ts, node)) return false;
  const acts =
    ts.isNewExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isClassLike(node) ||
    ts.isBlock(node) ||
    (ts.isSpreadElement(node) && !ts.isArrayLiteralExpression(node.parent)) ||
    ['++', '--'].includes(operatorOf(ts, node) ?? '');
  return !acts && (ts.isTypeNode(node) || partsArePure());
}
