import { isRecord } from '../../../rules/src';
import { listEnvironments } from '../file/environments';
import type { Flag, FlagFile } from '../file/flagFile';
import type { Path } from '../file/tree';
import { suggest } from '../suggest';
import { quote } from '../text';
import type { Finding } from './finding';

function howToDeclare(file: FlagFile, name: string) {
  if (file.environments.length) return suggest(name, file.environments, `The file has ${listEnvironments(file)}.`);
  return `${file.bare ? 'Put the flags under "features", and list' : 'List'} every name under "environments", beside "features".`;
}

/** A flag may name only the environments that the file lists. */
export function* checkEnvironments(file: FlagFile, flag: Flag, path: Path): Generator<Finding> {
  if (!isRecord(flag.environments)) return;
  for (const name of Object.keys(flag.environments)) {
    if (file.environments.includes(name)) continue;
    const message = `There is no environment ${quote(name)}.`;
    yield {
      path: [...path, 'environments', name],
      code: 'unknown-environment',
      message,
      fix: howToDeclare(file, name),
    };
  }
}
