export { clearFlags, getEvaluatedFlags, getExposures, holdStatus, serveRules, setFlags } from './controls';
export { test, type FlagOptions, type FlagsFixture } from './fixture';
export { expect } from './matchers';
export { forEachVariant } from './variants';
