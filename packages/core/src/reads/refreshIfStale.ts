import { attempt, outsideZone } from '../support/attempt';
import type { Engine } from './engine';

/** Has the backend refresh flags that are too old to serve. It gives a promise only if there is something to wait for. */
export const refreshIfStale = ({ shared, events }: Engine) =>
  attempt(() => outsideZone(() => shared.connection.refreshIfStale?.()), events.report);
