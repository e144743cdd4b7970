import { decide, emptyView } from '../src/state/status';
import { createUser } from '../src/state/user';

const [flags, snapshot, partial] = [{}, {}, { partial: true }];
const outage = new Error('down');
const [expired, loading] = [{ deadline: { expired: true } }, { awaited: [{ loading: true }] }];
const previous = { ...emptyView(createUser(true)), flags: {} };

// Each row: the user's record, the situation, then the status and what is served.
test.each([
  [{}, {}, 'initializing', ''],
  [expired, { outage }, 'error', ''],
  [{ flags, confirmed: true }, {}, 'ready', 'flags'],
  [{ flags, confirmed: true }, { outage }, 'stale', 'flags'],
  [{ flags }, {}, 'stale', 'flags'],
  [{ flags, confirmed: true, identified: false }, {}, 'initializing', ''],
  [{ flags, confirmed: true, identified: false, ...expired }, { previous }, 'error', ''],
  [{ flags, confirmed: true, ...loading }, {}, 'initializing', ''],
  [{ flags, confirmed: true, ...loading }, { previous }, 'reconciling', 'previous'],
  [{ flags, confirmed: true, ...loading, deadline: { expired: true, reason: outage } }, { previous }, 'stale', 'flags'],
  [{ snapshot, flags }, { previous }, 'ready', 'snapshot'],
  [{ snapshot, identified: false }, { outage }, 'stale', 'snapshot'],
  [{ snapshot: partial, flags }, {}, 'ready', 'snapshot flags'],
  [{ isSuccessor: true }, { previous, remote: true }, 'reconciling', 'previous'],
  [{ isSuccessor: true, flags }, { previous, remote: true }, 'reconciling', 'previous'],
  [{ isSuccessor: true, flags }, { remote: true }, 'initializing', ''],
  [{ isSuccessor: true, flags }, { previous }, 'stale', 'flags'],
  [{ isSuccessor: true, flags, ...expired }, { previous, remote: true }, 'stale', 'flags'],
  [{ isSuccessor: true, ...expired }, { previous, remote: true }, 'error', ''],
])('the status table, row %#', (record, { previous: last, remote, outage }, status, served) => {
  const user = Object.freeze({ ...createUser(false), identified: true, ...record });
  const outcome = decide(user, last ?? emptyView(user), !!remote, outage);
  const sources = outcome.view === previous ? ['previous'] : ['snapshot', 'flags'].filter((name) => outcome.view[name]);
  expect([outcome.status, sources.join(' ')]).toEqual([status, served]);
});
