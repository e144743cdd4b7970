import { expose, type Snapshot } from 'halyard-flags';
import { useEffect } from 'react';
import { useScope } from './scope';

/** Props of `<FlagExposure>`. */
export interface FlagExposureProps {
  /** `dehydrate(keys)` of the flags that the server rendered beside this. */
  snapshot: Snapshot;
}

/** Fires, once it is in the browser's page, the exposures of what a Server Component read with `peek`. */
export function FlagExposure({ snapshot }: FlagExposureProps): null {
  const { client, afterRender } = useScope();
  useEffect(() => expose(client, snapshot, afterRender), [client, snapshot]);
  return null;
}
