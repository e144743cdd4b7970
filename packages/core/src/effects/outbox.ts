import type { Letter, User } from '../state/user';
import { attempt, type Report } from '../support/attempt';
import { whenOpened } from '../support/prerendering';

/** A user who never becomes known must not fill the memory. */
const MAX_WAITING = 5000;

/** Sends what has become due, oldest first. A prerendered page sends it once it is opened. */
export function emptyOutbox(user: User, report: Report) {
  for (const letter of user.outbox.splice(0)) {
    if (letter.isDue(user)) whenOpened(() => attempt(() => letter.send(user), report));
    else user.outbox.push(letter);
  }
}

/** Sends a letter now if it is due, and else when it is. Exposures, assignments, events and writes all go this way. */
export function post(user: User, report: Report, letter: Letter) {
  if (user.outbox.push(letter) > MAX_WAITING) user.outbox.shift();
  if (letter.isDue(user)) emptyOutbox(user, report);
}
