import { createChecker } from '../check';
import type { FlagFile } from '../file/flagFile';
import { BrokenFlags, formatProblem, isError, type Problem } from '../problem';
import { count } from '../text';
import { editionOf, type Edition } from './edition';
import { followFile } from './follow';
import { createStreams, type Streams } from './streams';

/** The flag file as it is being served. */
export interface LiveFile {
  /** The last good version. */
  file: FlagFile;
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
  const known = before.map(({ message }) => message);
  return now.filter(({ message }) => {
    const index = known.indexOf(message);
    return index < 0 || !known.splice(index, 1).length;
  });
}

/** Follows the file. The first version is served whatever `check` says, having no better one; a save may add no error. */
export function serveFile(first: FlagFile): LiveFile {
  const check = createChecker();
  const checked = new WeakMap<FlagFile, Problem[]>();
  const problemsOf = (file: FlagFile) => checked.get(file) ?? checked.set(file, check(file)).get(file)!;
  const print = (problems: Problem[]) => problems.forEach((problem) => console.error(formatProblem(problem)));

  const live: LiveFile = {
    file: first,
    problems: problemsOf(first),
    edition: editionOf(first),
    clients: createStreams(),
    pages: createStreams(),
    adopt: followFile(first, {
      vet(file) {
        const errors = added(problemsOf(file).filter(isError), live.problems);
        if (errors.length) throw new BrokenFlags(errors);
      },
      saved(file) {
        const { edition, problems } = live;
        Object.assign(live, { file, problems: problemsOf(file), edition: editionOf(file, edition), broken: undefined });
        if (live.edition !== edition) live.clients.broadcast();
        live.pages.broadcast();
        print(added(live.problems, problems));
        console.log(`Reloaded ${file.name}: ${count(Object.keys(file.payload.features).length, 'flag')}.`);
      },
      broken({ message }) {
        live.broken = message;
        live.pages.broadcast();
        console.error(`${message}\nStill serving the last good flags.`);
      },
    }),
  };
  print(live.problems);
  return live;
}
