import type T from 'typescript';
import { equal, isComposite } from '../../../../rules/src';
import type { Api } from '../../scan/model';
import { camelCase } from '../../scan/spelling';
import type { Job } from '../model/job';
import { boxed, constant, fieldOf, isUndefined, type Box, type Frame, type Known } from '../model/known';
import { bare } from '../model/syntax';

/** What a read gives: a truth, the value, Halyard's or GrowthBook's feature, or OpenFeature's details. */
type Answer = 'on' | 'off' | 'value' | 'feature' | 'details';

const TYPE = '(?:Boolean|String|Number|Object)';

/** The reads that can be folded, by vendor and name. Each takes the key, then its fallback if it gives a value. */
const READS: [RegExp, Answer][] = [
  [/^(halyard|growthbook) (useFeatureIsOn|isOn)$/, 'on'],
  [/^(halyard|growthbook) isOff$/, 'off'],
  [/^(halyard|growthbook) ((use|inject|get)FeatureValue|getValue)$/, 'value'],
  [/^(halyard|growthbook) ((use|inject|get|eval)Feature|peek)$/, 'feature'],
  [new RegExp(`^halyard get${TYPE}Details$`), 'feature'],
  [new RegExp(`^openfeature (use${TYPE}Flag|get${TYPE})Value$`), 'value'],
  [new RegExp(`^openfeature ((use${TYPE}Flag|get${TYPE})Details|useFlag)$`), 'details'],
  [/^unleash (useFlag|isEnabled)$/, 'on'],
  [/^posthog (useFeatureFlagEnabled|isFeatureEnabled)$/, 'on'],
  [/^statsig (useGateValue|checkGate)$/, 'on'],
  [/^launchdarkly ((bool|string|number|json)V|v)ariation$/, 'value'],
];

/** Server SDKs whose methods have the names of the browser's, and give promises. */
const ASYNC_SDKS: Record<string, [word: string, pattern: string]> = {
  openfeature: ['openfeature', '@openfeature/(server|nestjs|js)-sdk'],
  posthog: ['posthog', 'posthog-node'],
  statsig: ['statsig', 'statsig-node'],
  launchdarkly: ['launchdarkly', 'launchdarkly[/-][\\w-]*(server|cloudflare|vercel|akamai|fastly)'],
};

/** The packages whose hooks give plain values. */
const REACT = /react|next/;

export const featureOf = (value: unknown, answer: Answer = 'feature'): Known => {
  const fields = answer === 'feature' ? { value, on: Boolean(value), off: !value } : { value };
  const entries = Object.entries(fields).map(([name, field]) => [name, constant(field, true)] as const);
  return { kind: 'record', fields: new Map(entries), frozen: true };
};

export const isKey = ({ key }: Job, known: Known | undefined) => known?.kind === 'constant' && known.value === key;

/** Whether a read with this fallback gives the flag's value. A fallback that is not known is taken to fit. */
export function fits({ value }: Job, fallback: Known | undefined) {
  if (fallback?.kind === 'record') return isComposite(value);
  if (fallback?.kind !== 'constant') return value !== null;
  const other = fallback.value;
  return (
    other == null ||
    (value !== null && typeof value === typeof other && (Array.isArray(value) || !Array.isArray(other)))
  );
}

/** Whether the flag passes a gate or a guard that is given this `value`, if that can be told. */
export function passes({ value }: Job, wanted: Known | undefined): boolean | undefined {
  if (isUndefined(wanted)) return Boolean(value);
  const plain = (known: Known | undefined): unknown => {
    if (known?.kind === 'constant') return known.value;
    if (known?.kind !== 'record' || !known.complete) return undefined;
    const entries = Array.from(known.fields, ([name, field]) => [name, plain(field)]);
    return entries.some(([, field]) => field === undefined) ? undefined : Object.fromEntries(entries);
  };
  return plain(wanted) === undefined ? undefined : equal(value, plain(wanted));
}

/** The SDK's read that a call is, of whichever flag. */
export function apiOf(job: Job, call: T.Node) {
  const { start, end } = job.spanOf(call);
  return job.apiAt(job.documentOf(call), start, end);
}

/** What holds a read's answer; `undefined` if that cannot be told. */
function boxOf(job: Job, call: T.CallExpression, vendor: string, name: string): Box | 'none' | undefined {
  const uses = (word: string, pattern: string) => job.words.matching(word, pattern).length > 0;
  if (name.startsWith('inject')) return 'signal';
  if (name.startsWith('use')) {
    const origin = job.originOf(bare(job.ts, call.expression));
    if (origin?.module)
      return /vue|nuxt|^#imports$/.test(origin.module) ? 'ref' : REACT.test(origin.module) ? 'none' : undefined;
    return origin && (job.documentOf(call).isVue || job.usesNuxt()) ? 'ref' : undefined;
  }
  const isObservable = vendor === 'halyard' || uses('openfeature', '@openfeature/angular-sdk');
  if (name.endsWith('Details') && isObservable) return 'stream';
  const server = ASYNC_SDKS[vendor];
  return server && uses(...server) ? 'promise' : 'none';
}

const answerOf = ({ vendor, name }: Api) => READS.find(([pattern]) => pattern.test(`${vendor} ${name}`))?.[1];

/** Whether a call is an SDK's read, of whichever flag, that gives `true` or `false`. */
export function readsTruth(job: Job, call: T.CallExpression) {
  const api = apiOf(job, call);
  // PostHog gives `undefined` while it loads.
  if (!api || api.vendor === 'posthog' || job.ts.isOptionalChain(call)) return false;
  return /^o(n|ff)$/.test(answerOf(api) ?? '') && boxOf(job, call, api.vendor, api.name) === 'none';
}

/** What an SDK's call gives, if it reads the flag. Where it cannot tell, it notes why. */
export function evaluateRead(job: Job, call: T.CallExpression, frame: Frame | undefined): Known | undefined {
  const { vendor, name } = apiOf(job, call)!;
  const answer = answerOf({ vendor, name });
  const [key, ...rest] = call.arguments.map((argument) => job.evaluate(argument, frame));
  if (!answer || !isKey(job, key)) return undefined;
  const refuse = (reason: string) => void job.documentOf(call).note(job.spanOf(call).start, reason);

  const box = boxOf(job, call, vendor, name);
  const takesFallback = answer !== 'on' && answer !== 'off';
  const type = new RegExp(TYPE).exec(name)?.[0].toLowerCase();
  const isSwitch = !takesFallback && vendor !== 'halyard' && vendor !== 'growthbook';
  const fallbackFits = !takesFallback || !rest.length || fits(job, rest[0]);
  if (!fallbackFits || (type && type !== typeof job.value) || (isSwitch && typeof job.value !== 'boolean')) {
    return refuse('the value does not have the type that this read expects');
  }
  // Another domain is another client, whose flag of this key may be another flag.
  const inDomain =
    rest.length > 1 &&
    (box === 'stream' || box === 'signal') &&
    !isUndefined(rest[1]) &&
    !isUndefined(fieldOf(rest[1], 'domain'));
  if (inDomain) return refuse('it may read from another domain');
  if (!job.isPure(call, frame)) return refuse('its arguments may have side effects');

  const { value } = job;
  const result =
    answer === 'feature' || answer === 'details'
      ? featureOf(value, answer)
      : constant(answer === 'value' ? value : Boolean(value) === (answer === 'on'), true);
  return box === 'none' ? result : box && boxed(box, result);
}

/** LaunchDarkly's `useFlags()`, which has each flag under its key in camel case. */
export function launchDarklyFlags({ key, value }: Job): Known {
  return { kind: 'record', fields: new Map([[camelCase(key), constant(value, true)]]), frozen: true };
}
