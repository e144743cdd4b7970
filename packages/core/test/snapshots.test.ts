import { createClient, firstOf, localFlags } from 'halyard-flags';
import { deferred, experimentFlag, manualBackend, observed } from './helpers';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const snapshotOf = (flags) => createClient({ backend: localFlags(flags), context: { id: 'u1' } }).dehydrate();

test('a logout drops the snapshot of a client that was given no context', () => {
  const { client } = observed({ backend: manualBackend(), bootstrap: snapshotOf({ who: 'Ada' }), context: undefined });
  void client.setContext({}, { reset: true });
  expect(client.getValue('who', 'nobody')).toBe('nobody');
});

test('a snapshot gives way to the backends of `firstOf` that are up, and stands in for one that is down', () => {
  const [live, dead] = [localFlags({ shop: 'open' }), manualBackend()];
  const { client } = observed({ backend: firstOf(live, dead), bootstrap: snapshotOf({ shop: 'open', other: 1 }) });
  dead.host.fail(new Error('down'));
  live.update({ shop: 'paused' });
  expect([client.getValue('shop', ''), client.getValue('other', 0)]).toEqual(['paused', 1]);
});

test('a snapshot gives way to confirmed flags when the wait for a sticky store ends', () => {
  const stickyBuckets = { getAssignments: () => deferred().promise, saveAssignments() {} };
  const backend = localFlags({ shop: 'paused', exp: experimentFlag(1) });
  const { client } = observed({ backend, stickyBuckets, bootstrap: snapshotOf({ shop: 'open' }) });
  expect(client.getValue('shop', '')).toBe('open');
  jest.advanceTimersByTime(3000);
  expect(client.getValue('shop', '')).toBe('paused');
});
