import { Command } from 'commander';
import { serveCommand } from './commands/serve';
import { Failure } from './failure';

try {
  await new Command('halyard').addCommand(serveCommand()).parseAsync();
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  console.error(error.message);
  process.exitCode = error.exitCode;
}
