import type { Adapter, App, Part } from '../binding';
import { describeAddress } from './address';
import { describeExperiments } from './experiments';
import { describeExposures } from './exposures';
import { describeGates } from './gates';
import { describeLeaving } from './leaving';
import { describeLoginModel } from './loginModel';
import { describeModel } from './model';
import { describeOptions } from './options';
import { describeReaders } from './readers';
import { describeSnapshots } from './snapshots';
import { createStage } from './stage';
import { describeUnmounting } from './unmounting';
import { describeUsers } from './users';

export type { Adapter, App, Part };

/** Defines the tests that every binding must pass. */
export function describeBehaviours(adapter: Adapter) {
  describe('as in every binding', () => {
    const stage = createStage(adapter);
    describeReaders(stage);
    describeGates(stage);
    describeOptions(stage);
    describeExposures(stage);
    describeExperiments(stage);
    describeLeaving(stage);
    describeAddress(stage);
    describeSnapshots(stage);
    describeUnmounting(stage);
    describeUsers(stage);
    describeModel(stage);
    describeLoginModel(stage);
  });
}
