export { join, required } from './address';
export { follow } from './follow';
export { connectLocal } from './local';
export { namedEntries } from './namedEntries';
export { checkOptions } from './options';
export type {
  Attributes,
  Body,
  HttpOptions,
  IsOutdated,
  Listen,
  Protocol,
  ReadEvent,
  Stream,
  StreamOptions,
} from './protocol';
export { connectRemote, evaluatedFlags, postJson, targetingKeyOf } from './remote';
export { createRevalidation } from './revalidation';
export { withinLimits } from './withinLimits';
