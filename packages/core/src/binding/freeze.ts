import type { ReadOptions } from '../contract/readOptions';
import type { Engine } from '../reads/engine';
import type { View } from '../state/status';

/**
 * Makes a function from each current result to the one that a reader with these options shows. What it keeps belongs
 * to one user's record: it passes to the next only on request, and never across a reset or to another user.
 */
export function freezing<R>(engine: Engine, options: ReadOptions, isReal: (result: R) => boolean) {
  let last: { result: R; kept: R; view: View; resets: number; address?: string } | undefined;

  return (result: R): R => {
    const { view } = engine;
    const { resets } = engine.session;
    const address = globalThis.location?.href;
    let kept = result;
    if (last?.resets === resets && isReal(last.kept)) {
      const hasMoved = address !== last.address && view.flags === last.view.flags;
      const followsFlags = options.updateOnConfigurationChanged !== false || hasMoved;
      const follows =
        view.user === last.view.user
          ? result !== last.result && followsFlags
          : options.updateOnContextChanged !== false;
      if (!follows) kept = last.kept;
    }
    last = { result, kept, view, resets, address };
    return kept;
  };
}
