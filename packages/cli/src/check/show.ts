import { isAddress, type FlagFile } from '../file/flagFile';
import { formatProblem, isError, type Problem } from '../problem';
import { count } from '../text';
import { createChecker } from './index';

const MAX_SHOWN = 20;

/** The first lines of a list of problems that is not a command's own result. Errors come before warnings. */
export function problemLines(problems: Problem[]): string[] {
  const shown = new Set([...problems.filter(isError), ...problems.filter((it) => !isError(it))].slice(0, MAX_SHOWN));
  const lines = problems.filter((problem) => shown.has(problem)).map(formatProblem);
  const hidden = problems.length - shown.size;
  return hidden ? [...lines, `And ${count(hidden, 'more problem')}, which "halyard check" lists.`] : lines;
}

export function printProblems(problems: Problem[]) {
  for (const line of problemLines(problems)) console.error(line);
}

/** Prints what `check` would say of a loaded source, and gives the field for a JSON report. */
export function showProblems(file: FlagFile, keys?: string[]): { problems?: Problem[] } {
  if (file.foreign) return {};
  // A service may send fields that are newer than this release, and its user cannot remove them.
  const problems = createChecker()(file, keys).filter(({ code }) => code !== 'unknown-field' || !isAddress(file.name));
  // The loader has told of these.
  const told = new Set(file.problems);
  printProblems(problems.filter((problem) => !told.has(problem)));
  return problems.length ? { problems } : {};
}
