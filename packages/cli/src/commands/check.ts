import { createChecker, type Checker } from '../check';
import { EXIT } from '../failure';
import { envOption, inEnvironment } from '../file/environments';
import { expectOwnFormat, readFlagFile } from '../file/flagFile';
import { BrokenFlags, formatProblem, isError, type Problem } from '../problem';
import { count, printJson } from '../text';
import { defineCommand } from './define';

function problemsOf(path: string, env: string | undefined, checker: Checker): Problem[] {
  try {
    return checker(inEnvironment(expectOwnFormat(readFlagFile(path), 'check'), env));
  } catch (error) {
    if (error instanceof BrokenFlags) return error.problems;
    throw error;
  }
}

function check(paths: string[], { json, strict, env }: { json?: boolean; strict?: boolean; env?: string }) {
  const checker = createChecker();
  const problems = paths.flatMap((path) => problemsOf(path, env, checker));
  const errors = problems.filter(isError).length;
  const ok = (strict ? problems.length : errors) === 0;
  if (!ok) process.exitCode = EXIT.findings;
  if (json) return printJson({ ok, problems });

  for (const problem of problems) console.log(formatProblem(problem));
  const totals = `${count(errors, 'error')}, ${count(problems.length - errors, 'warning')}`;
  console.log(problems.length ? `\n${totals}.` : `No problems in ${paths.join(', ')}.`);
}

export const checkCommand = () =>
  defineCommand('check', {
    summary: 'find mistakes in a flag file',
    examples: ['flags.yaml'],
    exits: ['there are no errors', 'there are errors, or warnings under --strict'],
  })
    .argument('<file...>', 'the flag file, or several')
    .addOption(envOption('all'))
    .option('--strict', 'fail on warnings too')
    .option('--json', 'print the report as JSON')
    .action(check);
