export { growthbook, type GrowthBookOptions } from './growthbook';
export { growthbookRemote, type GrowthBookRemoteOptions } from './growthbookRemote';
export { hashSecureAttribute } from './secureAttribute';
