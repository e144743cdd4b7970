// The apps tell the tests what happens through the console, in the browser and on the server.
import type { FlagClient } from 'halyard-flags';
import type { Session } from './types';

const log = (entry: object) => console.info(`journey ${JSON.stringify(entry)}`);

export const nameOf = (session: Session) => (session === 'pending' ? 'loading' : (session?.name ?? 'visitor'));

/** Notes what one run of a component's effect has seen. */
export const logEffect = (user: string | undefined, ...values: string[]) => log({ kind: 'effect', user, values });

export function logEvents(client: FlagClient) {
  client.on('exposure', ({ experiment, result }) =>
    log({ kind: 'exposure', experiment: experiment.key, value: result.value, unit: result.hashValue }),
  );
  client.on('error', (error) => log({ kind: 'error', message: error.message }));
}
