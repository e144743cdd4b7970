import { setUpTestBed } from './setup';
import { describeBehaviours } from '../../../test-support/behaviours';
import { adapter } from './adapter';

setUpTestBed();
describeBehaviours(adapter);
