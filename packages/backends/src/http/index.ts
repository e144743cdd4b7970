export { join, required } from './address';
export { connectLocal } from './local';
export { namedEntries } from './namedEntries';
export type { Attributes, Body, HttpOptions, LocalProtocol, Protocol, RemoteProtocol, StreamOptions } from './protocol';
export { connectRemote, evaluatedFlags, postJson, targetingKeyOf } from './remote';
export { withinLimits } from './withinLimits';
