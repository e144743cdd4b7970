// How time and memory grow with the payload. It needs Node's `--expose-gc`.
import { createClient, localFlags } from 'halyard-flags';
import { figure, printTable } from './report.mjs';
import { median, timed } from './timing.mjs';
import { flagKey, payloadOf, times, usersOf } from './workload.mjs';

const users = usersOf(1000);
const open = (backend) => createClient({ backend, context: users[0] });
const medianTime = (rounds, task) => median(times(rounds, (round) => timed(() => task(round)).time));

function heap() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** The bytes that one more of the things that `make` gives keeps alive: the median of five. */
function retained(make) {
  const kept = [make()];
  const sizes = times(5, () => {
    const before = heap();
    kept.push(make());
    return heap() - before;
  });
  return median(sizes);
}

function readAll(reader, keys) {
  for (const key of keys) reader.isOn(key);
  return reader;
}

function measure(flags, groupSize) {
  const text = JSON.stringify(payloadOf(flags, groupSize));
  const keys = times(flags, flagKey);
  const some = keys.slice(0, 100);
  const backend = localFlags(JSON.parse(text));
  const client = readAll(open(backend), keys);
  for (const key of some) client.subscribe(key, () => {});
  const updates = times(9, (round) => {
    const next = JSON.parse(text);
    next.features[keys[0]].defaultValue = round;
    // Or the update would pay for moving what was just parsed.
    globalThis.gc();
    return timed(() => backend.update(next)).time;
  });
  const nanoseconds = (time, reads) => figure((time * 1e6) / reads);
  const parsed = retained(() => JSON.parse(text));
  const againstParsed = (read) => figure(retained(() => readAll(open(localFlags(JSON.parse(text))), read)) / parsed);
  return {
    'flags, group': `${figure(flags)}, ${figure(groupSize)}`,
    'start ms': figure(medianTime(9, () => readAll(open(localFlags(JSON.parse(text))), keys.slice(0, 20)))),
    'update ms': figure(median(updates)),
    'repeated ns': nanoseconds(
      medianTime(21, () => times(1000, () => readAll(client, some))),
      100_000,
    ),
    'new user ns': nanoseconds(
      medianTime(21, () => users.forEach((user) => readAll(client.forContext(user), some))),
      100_000,
    ),
    'parsed MB': figure(parsed / 1e6),
    'client, 100 read': againstParsed(some),
    'client, all read': againstParsed(keys),
  };
}

measure(500, 1000);
printTable("Scale; a client's memory is in multiples of the parsed payload, which it includes", [
  measure(500, 1000),
  measure(5000, 1000),
  measure(50_000, 1000),
  measure(500, 100_000),
]);

const client = open(localFlags(payloadOf(5000)));
const watched = times(20, flagKey);
for (const key of watched) client.subscribe(key, () => {});
client.on('exposure', () => {});
const rows = [];
for (let change = 1; change <= 100_000; change++) {
  await client.setContext({ ...users[change % users.length], id: `visitor-${change}` });
  readAll(client, watched);
  if (change % 20_000 === 0) rows.push({ changes: figure(change), 'heap MB': figure(heap() / 1e6) });
}
printTable('Context changes on a client of 5,000 flags, 20 of them watched and read', rows);
