import { dependents } from '../file/dependents';
import { definitionsOf } from '../file/environments';
import { appFlags, flagPath, type FlagFile } from '../file/flagFile';
import { staleness, type Staleness } from '../lifecycle';
import { byPlace, formatPlace, type Place } from '../problem';
import { suggester } from '../suggest';
import { printable, quote } from '../text';
import { append } from './maps';
import type { Read } from './model';
import type { Scan } from './project';
import { bare } from './spelling';
import { createTemplates } from './wildcard';

/** Something to clean up: an unknown key where it is read, anything else where the flag is defined. */
export interface ScanFinding extends Place {
  code: 'unknown' | 'unused' | Staleness['code'];
  key: string;
  message: string;
  /** Where a flag that is due for removal is still read. */
  reads?: Place[];
}

/** An app that keeps its users in their variations, as the integrations do. */
const STICKY = /stickyBucket|halyard-flags\/(next|nuxt|server)/i;

const placeOf = ({ file, line, column }: Place): Place => ({ file, line, column });

/** The reads in order, each once, with the keys that are written in camel case as the flags have them. */
function distinct(reads: Read[], keys: Set<string>): Read[] {
  const byBare = new Map(reads.some((read) => read.camelCase) ? [...keys].map((key) => [bare(key), key]) : []);
  const found = new Map<string, Read>();
  for (const read of reads) {
    const key = (read.camelCase && !keys.has(read.key) && byBare.get(bare(read.key))) || read.key;
    const id = `${formatPlace(read)} ${key} ${read.computed?.join('\0')}`;
    if (!found.get(id)?.sure) found.set(id, { ...read, key });
  }
  return [...found.values()].sort(byPlace);
}

function unknownKeys(readsByKey: Map<string, Read[]>, keys: Set<string>): ScanFinding[] {
  // An app may use a second service beside this one. An SDK that reads none of these flags, while another does, is such.
  const vendors = new Set(
    [...keys].flatMap((key) => readsByKey.get(key) ?? []).flatMap(({ api, sure }) => (sure ? [api.vendor] : [])),
  );
  const isOurs = ({ sure, api: { vendor } }: Read) =>
    sure && (vendor === 'halyard' || !vendors.size || vendors.has(vendor));
  const unknown = [...readsByKey].map(([key, reads]) => ({ key, reads: keys.has(key) ? [] : reads.filter(isOurs) }));
  const suggest = suggester([...keys]);
  return unknown
    .filter(({ reads }) => reads.length)
    .flatMap(({ key, reads }) => {
      const fix = suggest(key, 'Add the flag, or remove the read.');
      return reads.map((read) => ({
        ...placeOf(read),
        code: 'unknown' as const,
        key,
        message: `No flag has the key ${quote(key)}. ${fix}`,
      }));
    });
}

/** Compares the flags with the reads. `ignored` keys are never reported. */
export async function compare(file: FlagFile, scan: Scan, day: string, ignored: RegExp[]) {
  const flags = new Map(appFlags(file));
  const keys = new Set(flags.keys());
  const reads = distinct(scan.reads, keys);
  const readsByKey = new Map<string, Read[]>();
  for (const read of reads) if (!read.computed) append(readsByKey, read.key, read);
  const prerequisites = dependents(file);
  const fits = createTemplates(reads.map(({ computed = [] }) => computed));
  const isWanted = (key: string) => !ignored.some((pattern) => pattern.test(key));
  const unread = new Set(
    [...keys].filter((key) => !readsByKey.has(key) && !prerequisites.has(key) && isWanted(key) && !fits(key).length),
  );
  const mentions = await scan.mentions([...unread], { brief: true });

  // A source that leaves out some of the flags cannot show that a key is unknown.
  const findings = file.foreign?.partial ? [] : unknownKeys(readsByKey, keys);
  const sticky = scan.files.some(({ text }) => STICKY.test(text));
  for (const [key, flag] of flags) {
    const at = () => ({ ...file.place(flagPath(file, key)), key });
    const name = quote(key) + (typeof flag?.owner === 'string' ? ` (${printable(flag.owner)})` : '');
    if (unread.has(key) && !mentions.has(key))
      findings.push({ ...at(), code: 'unused', message: `Nothing reads ${name}.` });
    for (const { code, message } of staleness(flag, day, { definitions: definitionsOf(file, key), sticky })) {
      findings.push({ ...at(), code, message: `${name} ${message}.`, reads: (readsByKey.get(key) ?? []).map(placeOf) });
    }
  }

  const computed = new Map(reads.filter((read) => read.computed && read.sure).map((read) => [formatPlace(read), read]));
  return {
    findings: findings.filter(({ key }) => isWanted(key)),
    possiblyUsed: [...unread].flatMap((key) => {
      const places = mentions.get(key)?.sort(byPlace).map(placeOf);
      return places ? [{ ...places[0]!, key, places }] : [];
    }),
    computed: [...computed.values()].map((read) => ({ ...placeOf(read), expression: read.key })),
    skipped: scan.skipped,
  };
}
