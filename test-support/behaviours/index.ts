import type { Adapter, App, Part } from '../binding';
import { describeExperiments } from './experiments';
import { describeExposures } from './exposures';
import { describeGates } from './gates';
import { describeOptions } from './options';
import { describeReaders } from './readers';
import { createStage } from './stage';
import { describeUnmounting } from './unmounting';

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
    describeUnmounting(stage);
  });
}
