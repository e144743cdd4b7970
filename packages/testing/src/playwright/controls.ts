import {
  localFlags,
  type Exposure,
  type Feature,
  type FlagKey,
  type FlagValue,
  type RuleOptions,
  type Status,
} from 'halyard-flags';
import { checkStatus } from '../status';
import type { FlagValues, TestFlags } from '../values';
import { checkObject, copyJson } from './check';
import { linkTo, type FlagTarget } from './link';

declare global {
  interface Window {
    /** Overrides for every client that the page creates from now on. */
    __TEST_FEATURES__?: FlagValues;
  }
}

/** The latest result of each flag that was read. */
export type EvaluatedFlags = { [K in FlagKey]?: Feature<FlagValue<K>> };

/** Options of `setFlags`. */
export interface SetFlagsOptions {
  /**
   * An address whose server needs the overrides' cookie on its first request. Default: the cookie goes to loopback,
   * to the fixture's `baseURL`, and to each host once it has shown a page with a client.
   */
  url?: string | undefined;
}

/** Overrides flags in the target's browser context, now and on every later load. `undefined` clears one. */
export async function setFlags(target: FlagTarget, values: FlagValues, { url }: SetFlagsOptions = {}): Promise<void> {
  const { link } = linkTo(target);
  checkObject('The flags', values);
  const given = Object.entries<unknown>(values);
  const added = given
    .filter(([, value]) => value !== undefined)
    .map(([key, value]): [string, unknown] => [key, copyJson(`The value of "${key}"`, value)]);
  if (url !== undefined && !URL.canParse(url)) throw new TypeError(`\`url\` must be a whole address, not "${url}".`);
  if (url) link.addHost(url);
  for (const [key] of added) link.log.keys.overridden.add(key);
  const keys = given.map(([key]) => key);
  await link.update(({ overrides, cleared }) => ({
    overrides: [...overrides.filter(([key]) => !keys.includes(key)), ...added],
    cleared: cleared === 'all' ? cleared : [...new Set([...cleared, ...keys])],
  }));
}

/** Ends these overrides, those of `window.__TEST_FEATURES__` too. Default: all. */
export async function clearFlags(target: FlagTarget, keys?: readonly FlagKey[]): Promise<void> {
  if (keys === undefined) return linkTo(target).link.update(() => ({ overrides: [], cleared: 'all' }));
  if (!Array.isArray(keys)) throw new TypeError("The keys to clear must be an array, such as ['banner'].");
  await setFlags(target, Object.fromEntries(keys.map((key: FlagKey) => [key, undefined] as const)));
}

/** Evaluates these flags in the page in place of the app's backend, now and on every later load. */
export async function serveRules(target: FlagTarget, rules: TestFlags, options?: RuleOptions): Promise<void> {
  const { link } = linkTo(target);
  checkObject('The rules', rules);
  const flags = copyJson('The rules', rules);
  // What the page would refuse fails here, in the test.
  localFlags(flags, options);
  await link.update(() => ({ rules: { flags, options } }));
}

/** Keeps every client in a status, with that status's reads, until called with `ready`. */
export async function holdStatus(target: FlagTarget, status: Status): Promise<void> {
  checkStatus(status);
  await linkTo(target).link.update(() => ({ status }));
}

/** The flags that the target has read, over all its navigations. */
export async function getEvaluatedFlags(target: FlagTarget): Promise<EvaluatedFlags> {
  const { link, page } = linkTo(target);
  return Object.fromEntries((await link.activity(page)).features);
}

/** The exposures that the target has fired, over all its navigations, oldest first. */
export async function getExposures(target: FlagTarget): Promise<Exposure[]> {
  const { link, page } = linkTo(target);
  return [...(await link.activity(page)).exposures];
}
