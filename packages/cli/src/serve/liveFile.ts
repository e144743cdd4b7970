import { createChecker } from '../check';
import { printProblems } from '../check/show';
import { inEnvironment } from '../file/environments';
import { expectOwnFormat, type FlagFile } from '../file/flagFile';
import { BrokenFlags, isError, type Problem } from '../problem';
import { count, printable } from '../text';
import { editionOf, type Edition } from './edition';
import { followFile } from './follow';
import { createStreams, type Streams } from './streams';

/** The flag file as it is being served. */
export interface LiveFile {
  /** The last good version. */
  file: FlagFile;
  /** The same, in the environment that apps get. */
  served: FlagFile;
  problems: Problem[];
  edition: Edition;
  /** What is wrong with the version on disk, while it is not served. */
  broken?: string | undefined;
  /** These hear when the flags change. */
  clients: Streams;
  /** These hear of every save. */
  pages: Streams;
  /** Serves a version that this process has written. */
  adopt(file: FlagFile): void;
}

/** The problems in `now` that `before` lacks. Lines are not compared, since an edit above moves them. */
function added(now: Problem[], before: Problem[]) {
  const known = new Map<string, number>();
  const tally = (message: string, change: number) =>
    known.set(message, (known.get(message) ?? 0) + change).get(message)!;
  for (const { message } of before) tally(message, 1);
  return now.filter(({ message }) => tally(message, -1) < 0);
}

/** The file in the environment that was asked for, else in its first. Throws a `Failure` if it cannot be served. */
export const toServe = (file: FlagFile, env: string | undefined) =>
  inEnvironment(expectOwnFormat(file, 'serve'), env ?? file.environments[0]);

/** For a message: which environment apps get. */
export const servedAs = ({ env }: FlagFile) => (env === undefined ? '' : ` for ${printable(env)}`);

/** Follows the file. The first version is served whatever `check` says, having no better one; a save may add no error. */
export function serveFile(first: FlagFile, env: string | undefined): LiveFile {
  const check = createChecker();
  const checked = new WeakMap<FlagFile, Problem[]>();
  const problemsOf = (file: FlagFile) => checked.get(file) ?? checked.set(file, check(file)).get(file)!;
  const served = toServe(first, env);

  const live: LiveFile = {
    file: first,
    served,
    problems: problemsOf(first),
    edition: editionOf(served),
    clients: createStreams(),
    pages: createStreams(),
    adopt: followFile(first, {
      vet(file) {
        toServe(file, env);
        const errors = added(problemsOf(file).filter(isError), live.problems);
        if (errors.length) throw new BrokenFlags(errors);
      },
      saved(file) {
        const { edition, problems } = live;
        const served = toServe(file, env);
        Object.assign(live, {
          file,
          served,
          problems: problemsOf(file),
          edition: editionOf(served, edition),
          broken: undefined,
        });
        if (live.edition !== edition) live.clients.broadcast();
        live.pages.broadcast();
        printProblems(added(live.problems, problems));
        console.log(
          `Reloaded ${file.name}: ${count(Object.keys(served.payload.features).length, 'flag')}${servedAs(served)}.`,
        );
      },
      broken({ message }) {
        live.broken = message;
        live.pages.broadcast();
        console.error(`${message}\nStill serving the last good flags.`);
      },
    }),
  };
  printProblems(live.problems);
  return live;
}
