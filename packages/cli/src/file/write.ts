import { randomUUID } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  constants,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf, Failure } from '../failure';

/**
 * Replaces a file in one step, so that no reader sees half of it, keeping its permissions and any link to it.
 * `lastCheck` runs at the latest moment, and may throw to leave the file alone.
 */
export function writeAtomically(path: string, content: string | Buffer, lastCheck?: () => void) {
  const attempt = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw new Failure(`Cannot write ${path}: ${causeOf(error)}.`);
    }
  };
  const existing = attempt(() => statSync(path, { throwIfNoEntry: false }));
  // A device or a pipe, such as /dev/stdout, must not be replaced by a file.
  if (existing && !existing.isFile()) return attempt(() => writeFileSync(path, content));

  const target = existing ? realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target)}.${randomUUID()}.tmp`);
  try {
    attempt(() => {
      // Renaming would replace even a read-only file.
      if (existing) accessSync(target, constants.W_OK);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(draft, content);
      if (existing) chmodSync(draft, existing.mode);
    });
    lastCheck?.();
    attempt(() => renameSync(draft, target));
  } finally {
    rmSync(draft, { force: true });
  }
}
