import { EXIT, Failure } from './failure';

/** A position in a file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** Something to report about a file. */
export interface Problem extends Place {
  severity: 'error' | 'warning';
  /** A stable name for the kind of problem. */
  code: string;
  message: string;
  /** The likely fix. */
  fix: string;
}

/** Gives the place of any offset in a text. */
export function locator(file: string, text: string): (offset: number) => Place {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { file, line: low + 1, column: offset - starts[low]! + 1 };
  };
}

export const isError = (problem: Problem) => problem.severity === 'error';

export const byPlace = (a: Place, b: Place) =>
  (a.file === b.file ? 0 : a.file.localeCompare(b.file)) || a.line - b.line || a.column - b.column;

export const formatPlace = ({ file, line, column }: Place) => `${file}:${line}:${column}`;

export const formatProblem = (problem: Problem) =>
  `${formatPlace(problem)}: ${problem.severity}: ${problem.message} ${problem.fix}`;

/** Stops a command over mistakes in the flags. */
export class BrokenFlags extends Failure {
  constructor(readonly problems: Problem[]) {
    super(problems.map(formatProblem).join('\n'), EXIT.findings);
  }
}
