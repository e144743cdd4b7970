import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { buildCommand } from './commands/build';
import { checkCommand } from './commands/check';
import { diffCommand } from './commands/diff';
import { evalCommand } from './commands/eval';
import { initCommand } from './commands/init';
import { linkCommand } from './commands/link';
import { removeCommand } from './commands/remove';
import { scanCommand } from './commands/scan';
import { serveCommand } from './commands/serve';
import { typesCommand } from './commands/types';
import { codeOf, EXIT, Failure } from './failure';
import { BrokenFlags } from './problem';
import { printJson } from './text';

const { version } = createRequire(import.meta.url)('halyard-flags/package.json') as { version: string };

const program = new Command('halyard')
  .description('Feature flags in a file: typed, live and kept clean.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help to see the options and an example.')
  .addHelpText('after', '\nExample:\n  halyard init && halyard serve flags.yaml\n\nEach command has its own --help.');

for (const define of [
  initCommand,
  checkCommand,
  evalCommand,
  typesCommand,
  scanCommand,
  removeCommand,
  linkCommand,
  diffCommand,
  buildCommand,
  serveCommand,
]) {
  program.addCommand(define().copyInheritedSettings(program));
}

const wantsJson = () => program.commands.some((command) => command.opts().json);

/** Tells why the command stopped, and gives its exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) {
    // Commander has printed its help or its message.
    if (error.exitCode === 0) return EXIT.ok;
    if (wantsJson()) printJson({ ok: false, error: error.message.replace(/^error: /, ''), problems: [] });
    return EXIT.cannotRun;
  }
  if (!(error instanceof Failure)) {
    console.error(error);
    return EXIT.cannotRun;
  }
  if (wantsJson()) {
    printJson({ ok: false, error: error.message, problems: error instanceof BrokenFlags ? error.problems : [] });
  } else {
    console.error(error.message);
  }
  return error.exitCode;
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});
await program.parseAsync().catch((error) => (process.exitCode = report(error)));
