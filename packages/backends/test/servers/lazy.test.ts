import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { bundle } from '../../../../test-support/page';

test('a process outlives a 403 on a poll behind lazyBackend', async () => {
  const script = await bundle(`${__dirname}/lazyScript.ts`, { platform: 'node', minify: true });
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script]);
  expect(stdout).toBe('ready\nstale\nready\n');
});
