import type { ForeignFlag, Format } from './format';
import { flagd, manifest, ofrep, ofrepSingle } from './openFeature';
import { unleash, unleashFeatures } from './unleash';
import { launchDarkly, launchDarklyResults, novi, posthog } from './vendors';

const FORMATS = [
  flagd,
  manifest,
  ofrep,
  ofrepSingle,
  unleash,
  unleashFeatures,
  novi,
  posthog,
  launchDarkly,
  launchDarklyResults,
];

/** The flags of another backend. */
export interface Foreign extends Omit<Format, 'read'> {
  flags: ReadonlyMap<string, ForeignFlag>;
}

/** Recognises another backend's document by its shape. */
export function readForeign(document: unknown): Foreign | undefined {
  for (const { read, ...format } of FORMATS) {
    const flags = read(document);
    if (flags) return { ...format, flags: new Map(flags.map((flag) => [flag.key, flag])) };
  }
  return undefined;
}
