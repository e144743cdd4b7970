import { lazyBackend } from 'halyard-flags';
import { growthbook, growthbookRemote } from 'halyard-flags/growthbook';
import type { Settings } from './types';

export function backendFor({ flagsUrl, remote, lazy, pollInterval }: Settings) {
  const options = { apiHost: flagsUrl, clientKey: 'journeys', pollInterval, streaming: !pollInterval };
  const backend = remote ? growthbookRemote(options) : growthbook(options);
  return lazy ? lazyBackend(async () => backend) : backend;
}
