import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { causeOf, Failure } from '../failure';
import { decode } from '../file/encoding';
import { locator, type Place } from '../problem';
import type { Findings, Read } from './read';
import { scanFile } from './sourceFile';
import { createTools } from './tools';

export type PlacedRead = Place & Pick<Read, 'key' | 'computed' | 'sure'>;

export interface Scan {
  reads: PlacedRead[];
  /** The parts of files that could not be read. */
  skipped: (Place & { cause: string })[];
}

/** Finds the reads in all these files. `onFile` hears how many are done. */
export async function scanProject(files: string[], onFile: (done: number) => void): Promise<Scan> {
  const toolsFor = createTools();
  const clients = new Set<string | undefined>();
  const reads: (Place & Read)[] = [];
  const skipped: Scan['skipped'] = [];

  for (const [index, file] of files.entries()) {
    try {
      const { text } = decode(readFileSync(file));
      const path = resolve(file);
      const locate = locator(file, text);
      const findings: Findings = {
        read: (read) => void reads.push({ ...locate(read.offset), ...read }),
        client: (name) => void clients.add(name),
        skipped: (offset, cause) => void skipped.push({ ...locate(offset), cause }),
      };
      await scanFile(path, text, toolsFor(path, file), findings);
    } catch (error) {
      if (error instanceof Failure) throw error;
      skipped.push({ file, line: 1, column: 1, cause: causeOf(error) });
    }
    onFile(index + 1);
  }
  return { reads: reads.map((read) => ({ ...read, sure: read.sure || clients.has(read.receiver) })), skipped };
}
