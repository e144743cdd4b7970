import type { ReadOptions } from '../contract/readOptions';
import type { Engine } from '../reads/engine';
import type { User } from '../state/user';

/**
 * Makes a function from each current result to the one that a reader with these options shows. What it keeps belongs
 * to one user's record: it passes to the next only on request, and never across a reset.
 */
export function freezing<R>(engine: Engine, options: ReadOptions, isReal: (result: R) => boolean) {
  let last: { result: R; kept: R; user: User; resets: number; address?: string } | undefined;

  return (result: R): R => {
    const { user } = engine.view;
    const { resets } = engine.session;
    const address = globalThis.location?.href;
    let kept = result;
    if (last?.resets === resets && isReal(last.kept)) {
      const followsFlags = options.updateOnConfigurationChanged !== false || address !== last.address;
      const follows =
        user === last.user ? result !== last.result && followsFlags : options.updateOnContextChanged !== false;
      if (!follows) kept = last.kept;
    }
    last = { result, kept, user, resets, address };
    return kept;
  };
}
