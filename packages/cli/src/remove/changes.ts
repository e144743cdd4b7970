import { isUtf8 } from 'node:buffer';
import { accessSync, constants, readFileSync } from 'node:fs';
import { createTwoFilesPatch } from 'diff';
import { causeOf, Failure } from '../failure';
import { decode, encode } from '../file/encoding';
import { writeAtomically } from '../file/write';

/** A file's text, as it was read and as it is to be. */
export interface Change {
  /** Its name in messages. */
  file: string;
  path: string;
  before: string;
  after: string;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Whether a file is in an old encoding with one byte to a character. */
export const isLegacy = (bytes: Buffer) => decode(bytes).encoding.name === 'utf-8' && !isUtf8(bytes);

/** A change as `git apply` and `patch -p1` take it. */
export function diffOf({ file, path, before, after }: Change) {
  const name = file.replaceAll('\\', '/').replace(/^\//, '');
  const mark = readFileSync(path, 'utf8').startsWith('\ufeff') ? '\ufeff' : '';
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, mark + before, mark + after, undefined, undefined, {
    context: 3,
  });
  return patch.slice(patch.indexOf('--- '));
}

/** A file's bytes now, and its new ones in the same encoding. Throws a `Failure` if it cannot take them. */
function prepare({ file, path, before, after }: Change) {
  const refuse = (cause: string) => new Failure(`Cannot write ${file}: ${cause}. No file was changed.`);
  let old: Buffer;
  try {
    accessSync(path, constants.W_OK);
    old = readFileSync(path);
  } catch (error) {
    throw refuse(causeOf(error));
  }
  const { encoding } = decode(old);
  const toBytes = (text: string) => (isLegacy(old) ? Buffer.from(text, 'latin1') : encode(text, encoding));
  if (!toBytes(before).equals(old)) throw refuse('it has changed since it was read, or is not valid in its encoding');
  if (isLegacy(old) && toBytes(after).toString('latin1') !== after) throw refuse('its encoding cannot hold the value');
  return { path, old, bytes: toBytes(after) };
}

/** Writes all the files, or none: after a failure, those already written get their bytes back. */
export function writeAll(changes: Change[]) {
  const prepared = changes.map(prepare);
  const written: typeof prepared = [];
  // With a listener, a signal waits until the last file is written.
  const hold = () => {};
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    for (const file of prepared) {
      writeAtomically(file.path, file.bytes);
      written.push(file);
    }
  } catch (error) {
    const stuck = written.filter(({ path, old }) => {
      try {
        writeAtomically(path, old);
        return false;
      } catch {
        return true;
      }
    });
    const outcome = stuck.length
      ? `These could not be put back: ${stuck.map(({ path }) => path).join(', ')}.`
      : 'No file was changed.';
    throw new Failure(`${(error as Error).message} ${outcome}`);
  } finally {
    for (const signal of SIGNALS) process.off(signal, hold);
  }
}
