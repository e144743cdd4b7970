import { hash } from './hash';
import type { Cache, Link } from './vendor';

/** For an SDK whose cache does not say whose it is: the client's storage keeps a digest of the user and the flags. */
export function digestedCache({ storage, name }: Link): Cache {
  const key = `halyard:v1:${name}-cache`;
  return {
    holds: (contents) => storage()?.getItem(key) === `${hash(contents)}`,
    note: (contents) => storage()?.setItem(key, `${hash(contents)}`),
  };
}
