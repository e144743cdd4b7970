/** Holdouts and interleavings travel as features, but are no flags of the app. */
export const flagKeys = (features: object) =>
  Object.keys(features).filter((key) => !/^\$(holdout|interleave):/.test(key));
