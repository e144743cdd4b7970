import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { MAX_BYTES } from '../../../transport/src';
import { causeOf, codeOf, Failure } from '../failure';
import { expectOwnFormat, isAddress, type FlagFile } from '../file/flagFile';
import { loadFlags, openFlags, warnOfDuplicates, type SourceOptions } from '../file/source';
import { printable } from '../text';

/** With no revision it is git's index. `C:\` is a drive, and no revision starts with a dash, as git's options do. */
const AT_REVISION = /^(?![A-Za-z]:[\\/])([^-:][^:]*|):(.+)$/;

function readFromGit(source: string, revision: string, path: string): Buffer {
  const show = (name: string) =>
    spawnSync('git', ['cat-file', 'blob', `${revision}:${name}`], { maxBuffer: MAX_BYTES });
  // Git starts at the repository's root, and people at their own folder.
  const near = show(`./${path.replaceAll('\\', '/')}`);
  const { error, status, stdout, stderr } = near.status === 0 ? near : show(path);
  if (status === 0 && !error) return stdout;
  const cause =
    codeOf(error) === 'ENOENT'
      ? 'git is not installed'
      : codeOf(error) === 'ENOBUFS'
        ? 'it is larger than the limit of 16 MB'
        : error
          ? causeOf(error)
          : stderr
              .toString()
              .split('\n')[0]!
              .replace(/^fatal: |\.$/g, '');
  const advice = /invalid object name/i.test(cause)
    ? ' In CI, fetch the revision first; it may be origin/main there.'
    : '';
  throw new Failure(`Cannot read ${source} from git: ${printable(cause)}.${advice}`);
}

/** One side of a comparison, with all its environments: a file, an address or `revision:path`. */
export async function loadSide(source: string, options: SourceOptions): Promise<FlagFile> {
  const [, revision = '', path] = (!isAddress(source) && !existsSync(source) && AT_REVISION.exec(source)) || [];
  const file =
    path === undefined
      ? await loadFlags(source, { ...options, env: undefined })
      : warnOfDuplicates(await openFlags(source, readFromGit(source, revision, path), options.decryptionKey));
  return expectOwnFormat(file, 'diff');
}
