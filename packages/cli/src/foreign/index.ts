import { listed, type ForeignFlag, type Format } from './format';
import { flagd, manifest, ofrep, ofrepSingle } from './openFeature';
import { unleash, unleashFeatures } from './unleash';

const novi: Format = {
  id: 'novi',
  name: 'a Novi reply',
  reply: true,
  read(document) {
    const entries = listed(document, [], 'name');
    if (!entries?.some(({ fields }) => typeof fields.status === 'boolean' || fields.status === null)) return undefined;
    return entries.map(({ key, path }) => ({ key, path, values: [true] }));
  },
};

const FORMATS = [flagd, manifest, ofrep, ofrepSingle, unleash, unleashFeatures, novi];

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
