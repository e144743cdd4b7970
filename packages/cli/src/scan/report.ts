import { appFlags, flagPath, type FlagFile } from '../file/flagFile';
import { prerequisitesOf } from '../file/flagParts';
import { staleness, type Staleness } from '../lifecycle';
import { byPlace, type Place } from '../problem';
import { suggest } from '../suggest';
import { printable, quote } from '../text';
import type { PlacedRead, Scan } from './project';
import { wildcard } from './wildcard';

/** Something to clean up: an unknown key where it is read, anything else where the flag is defined. */
export interface ScanFinding extends Place {
  code: 'unknown' | 'unused' | Staleness['code'];
  key: string;
  message: string;
  /** Where a flag that is due for removal is still read. */
  reads?: Place[];
}

const placeOf = ({ file, line, column }: Place): Place => ({ file, line, column });

/** Compares the flags with the reads. `ignored` keys are never reported. */
export function compare(file: FlagFile, { reads, skipped }: Scan, day: string, ignored: RegExp[]) {
  const flags = new Map(appFlags(file));
  const computed = reads.filter((read) => read.computed && read.sure);
  const readsByKey = new Map<string, PlacedRead[]>();
  for (const read of reads.sort(byPlace)) {
    if (!read.computed && !readsByKey.get(read.key)?.push(read)) readsByKey.set(read.key, [read]);
  }
  const prerequisites = new Set(
    Object.entries(file.payload.features).flatMap(([key, flag]) =>
      prerequisitesOf(flag).flatMap(({ id }) => (id === key ? [] : [id])),
    ),
  );
  const patterns = computed.flatMap(({ computed: parts = [] }) => (parts.join('') ? [wildcard(parts)] : []));

  const findings: ScanFinding[] = [];
  for (const [key, places] of readsByKey) {
    const sure = flags.has(key) ? [] : places.filter((read) => read.sure);
    const fix = sure.length ? suggest(key, flags.keys(), 'Add the flag, or remove the read.') : '';
    for (const read of sure)
      findings.push({ ...placeOf(read), code: 'unknown', key, message: `No flag has the key ${quote(key)}. ${fix}` });
  }
  for (const [key, flag] of flags) {
    const at = { ...file.place(flagPath(file, key)), key };
    const name = quote(key) + (typeof flag?.owner === 'string' ? ` (${printable(flag.owner)})` : '');
    if (!readsByKey.has(key) && !prerequisites.has(key) && !patterns.some((pattern) => pattern.test(key))) {
      findings.push({ ...at, code: 'unused', message: `Nothing reads ${name}.` });
    }
    for (const { code, message } of staleness(flag, day)) {
      findings.push({ ...at, code, message: `${name} ${message}.`, reads: (readsByKey.get(key) ?? []).map(placeOf) });
    }
  }

  return {
    findings: findings.filter(({ key }) => !ignored.some((pattern) => pattern.test(key))),
    computed: computed.map((read) => ({ ...placeOf(read), expression: read.key })),
    skipped,
  };
}
