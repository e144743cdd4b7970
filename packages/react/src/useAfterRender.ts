import { createRenderQueue, type AfterRender } from 'halyard-flags';
import { useEffect, useState } from 'react';

/**
 * @internal Each task makes the caller render again, and runs in that render's effect. React renders it with or after
 * the updates that are pending, so by then the readers that those remove have gone.
 */
export function useAfterRender(): AfterRender {
  const [rendered, setRendered] = useState(0);
  const [queue] = useState(() => {
    const created = { wanted: 0, ...createRenderQueue(() => setRendered(++created.wanted)) };
    return created;
  });
  useEffect(() => {
    if (rendered === queue.wanted) queue.flush();
  }, [rendered]);
  return queue.afterRender;
}
