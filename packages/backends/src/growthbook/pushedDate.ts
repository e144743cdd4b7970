import type { FlagSet } from '../../../rules/src';
import { after, type Scope } from '../../../transport/src';
import type { IsOutdated } from '../http';

/** How long replies may lag behind a push. After that the server is taken to have gone back, as from a backup. */
const LAG = 600_000;

export interface DatedFlags extends FlagSet {
  /** The payload's `dateUpdated`; `NaN` without one, which is neither before nor after any other. */
  date?: number;
}

/** Holds back replies that are dated before the last push, as those from a CDN are for a while. */
export function behindPush(): IsOutdated {
  let pushed = NaN;
  let lagging: Scope | undefined;
  return ({ date = NaN }: DatedFlags, { type, time = Date.now() }, feed) => {
    // A push that an earlier page has cached counts too, while it is recent.
    if (type === undefined && Date.now() - time < LAG) pushed = date;
    const outdated = date < pushed;
    if (!outdated) lagging?.end();
    else if (!lagging || lagging.ended) {
      lagging = after(feed.scope, LAG, () => {
        pushed = NaN;
        feed.load('poll');
      });
    }
    return outdated;
  };
}
