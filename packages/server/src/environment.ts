// Bundlers replace `process.env.NODE_ENV` only where it is spelled out, and an edge runtime may have no `process`.
export function nodeEnv(): string | undefined {
  try {
    return process.env.NODE_ENV;
  } catch {
    return undefined;
  }
}

/** React Router calls loaders with ordinary requests while it prerenders. Only this variable tells. */
export const isReactRouterBuild = () => globalThis.process?.env?.IS_RR_BUILD_REQUEST === 'yes';
