import { outsideZone } from '../support/attempt';
import type { Deadline } from './user';

/** The longest delay that `setTimeout` takes. */
export const MAX_DELAY = 2 ** 31 - 1;

/** Puts the wait back to before its start. */
export function renewWait(deadline: Deadline) {
  clearTimeout(deadline.timer);
  deadline.timer = deadline.expired = deadline.reason = undefined;
}

export function endWait(deadline: Deadline, reason?: string) {
  renewWait(deadline);
  deadline.expired = true;
  if (reason) deadline.reason = new Error(reason);
}

/** Starts the clock, unless it is running. */
export function keepWaiting(deadline: Deadline, timeout: number, onTimeout: () => void) {
  deadline.timer ??= outsideZone(() => setTimeout(onTimeout, Math.min(timeout, MAX_DELAY)));
}
