import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { faults } from '../../../../test-support/faultyServer';
import { bundle } from '../../../../test-support/page';
import { until } from '../../../../test-support/until';
import { scenarios } from '../contract/harness';
import { localAdapter } from '../growthbook/adapters';

const scenario = scenarios(localAdapter);
const script = bundle(`${__dirname}/exitScript.ts`, { platform: 'node', minify: true });

/** Starts a Node process that closes its client when its input ends, and must then exit with nothing to say. */
async function run(url: string) {
  const running = promisify(execFile)(process.execPath, ['--input-type=module', '-e', await script], {
    env: { API_HOST: url },
    timeout: 25_000,
  });
  return async () => {
    running.child.stdin!.end();
    expect(await running).toEqual({ stdout: 'closed\n', stderr: '' });
  };
}

scenario('Node exits by itself after closing a client with an open stream', async ({ server }) => {
  const finish = await run(server.url);
  await until(() => server.streams.size === 1);
  await finish();
});

for (const [state, fault] of Object.entries({
  'a hung request': faults.hang,
  'a long wait to retry': faults.reply({ status: 503, headers: { 'retry-after': '600' } }),
})) {
  scenario(`Node exits by itself after closing a client with ${state}`, async ({ server }) => {
    server.fault = fault;
    const finish = await run(server.url);
    await until(() => server.requests.length > 0);
    await finish();
  });
}
