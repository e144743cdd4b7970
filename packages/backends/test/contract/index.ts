import type { Adapter } from './adapter';
import { scenarios } from './harness';
import { networkContract } from './network';
import { staleTimeContract } from './staleTime';
import { storageContract } from './storage';
import { streamContract } from './stream';
import { tokenContract } from './tokens';
import { userContract } from './users';

export type { Adapter, Switches } from './adapter';

/** What every backend that uses HTTP must do, against a server that misbehaves. */
export function backendContract(name: string, adapter: Adapter) {
  describe(`${name} keeps the backend contract`, () => {
    const scenario = scenarios(adapter);
    networkContract(scenario, adapter);
    storageContract(scenario);
    tokenContract(scenario, adapter);
    staleTimeContract(scenario, adapter);
    if (adapter.announce) streamContract(scenario);
    if (adapter.userOf) userContract(scenario, adapter);
  });
}
