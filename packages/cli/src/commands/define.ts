import { Command } from 'commander';

interface Help {
  summary: string;
  examples: string[];
  /** When the command exits with 0 and with 1. */
  exits: [ok: string, findings?: string];
}

/** A subcommand whose help has examples and exit codes. */
export function defineCommand(name: string, { summary, examples, exits: [ok, findings] }: Help) {
  const codes = [`0  ${ok}`, ...(findings ? [`1  ${findings}`] : []), '2  the command could not run: see its message'];
  const section = (title: string, lines: string[]) => `\n${title}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
  return new Command(name)
    .description(summary)
    .addHelpText(
      'after',
      section(
        'Examples',
        examples.map((example) => `halyard ${name} ${example}`.trim()),
      ),
    )
    .addHelpText('after', section('Exit codes', codes));
}
