// Reads in Node, beside GrowthBook's SDK.
import assert from 'node:assert/strict';
import { GrowthBook, GrowthBookClient } from '@growthbook/growthbook';
import { createClient, localFlags } from 'halyard-flags';
import { race } from './race.mjs';
import { printRace } from './report.mjs';
import { timed } from './timing.mjs';
import { flagKey, payloadOf, times, usersOf } from './workload.mjs';

const text = JSON.stringify(payloadOf(500));
const keys = times(500, flagKey);
const users = usersOf(20_000);

function halyard(context) {
  const client = createClient({ backend: localFlags(JSON.parse(text)), context });
  client.on('exposure', () => {});
  return client;
}
const tracked = { trackingCallback() {} };
const growthBook = (attributes) => new GrowthBook({ attributes, ...tracked }).initSync({ payload: JSON.parse(text) });
const growthBookServer = () => new GrowthBookClient(tracked).initSync({ payload: JSON.parse(text) });

/** How many of the first `count` flags are on. */
function countOn(reader, count) {
  let on = 0;
  for (let index = 0; index < count; index++) if (reader.isOn(keys[index])) on++;
  return on;
}

/** A contender that does `work` for `count` users, other ones in each round. */
const perUser = (count, work) => (round) =>
  timed(() => times(count, (index) => work(users[(round * count + index) % users.length])));

const ours = halyard(users[0]);
const theirs = growthBook(users[0]);
const theirServer = growthBookServer();

for (const user of users.slice(0, 200)) {
  const reader = ours.forContext(user);
  assert.deepEqual(
    keys.map((key) => reader.getFeature(key).value),
    keys.map((key) => theirServer.evalFeature(key, { attributes: user }).value),
  );
}

const repeated = await race({
  Halyard: perUser(100, () => countOn(ours, 500)),
  GrowthBook: perUser(100, () => countOn(theirs, 500)),
});
printRace('Repeated isOn, 500 flags, same user', repeated, 'ns a read', 1e6 / 50_000);

const perRequest = await race({
  Halyard: perUser(500, (user) => countOn(ours.forContext(user), 100)),
  GrowthBookClient: perUser(500, (attributes) => {
    const context = { attributes };
    return countOn({ isOn: (key) => theirServer.isOn(key, context) }, 100);
  }),
});
printRace('forContext for a new user, then 100 reads', perRequest, 'ns a read', 1e6 / 50_000);

const startUp = await race({
  Halyard: perUser(50, (user) => countOn(halyard(user), 20)),
  GrowthBook: perUser(50, (user) => countOn(growthBook(user), 20)),
});
printRace('Parse 500 flags, create the client, 20 reads', startUp, 'ms', 1 / 50);
