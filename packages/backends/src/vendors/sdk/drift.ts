import type { Link } from './vendor';

/** Loads again when an SDK without events turns out to have changed. Looking costs no request. Returns the undo. */
export function watchDrift({ confirmed, contents, update }: Link) {
  const timer = setInterval(() => confirmed() && confirmed() !== contents() && update('outdated'), 1000);
  return () => clearInterval(timer);
}
