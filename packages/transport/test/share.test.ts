import { createScope } from '../src';
import { share } from '../src/share';

/** Tabs on a fake clock. The test grants the lock, and can hold back a tab's messages as a suspended browser does. */
function createBrowser() {
  const channels: { onmessage?(event: { data: unknown }): void; deaf?: boolean }[] = [];
  const requests: { steal?: boolean; grant(): void; revoke(): void }[] = [];
  function BroadcastChannel() {
    const channel: (typeof channels)[number] = {};
    channels.push(channel);
    return Object.assign(channel, {
      close: () => (channel.deaf = true),
      postMessage: (data: unknown) =>
        channels.forEach((other) => other === channel || other.deaf || setTimeout(() => other.onmessage!({ data }))),
    });
  }
  const request = (_name: string, { steal }: LockOptions, grant: () => void) =>
    new Promise((_, reject) => requests.push({ steal, grant, revoke: () => reject({ name: 'AbortError' }) }));
  Object.assign(globalThis, { BroadcastChannel, document: { defaultView: { navigator: { locks: { request } } } } });
  function openTab() {
    const heard: unknown[] = [];
    share(createScope(), 'name', jest.fn(), (message) => heard.push(message));
    return heard;
  }
  return { channels, requests, openTab, steals: () => requests.filter(({ steal }) => steal).length };
}

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

test('a quiet leader keeps the lock, and one that stops answering loses it within 6 s', async () => {
  const { channels, requests, openTab, steals } = createBrowser();
  const tabs = [openTab(), openTab()];
  requests[0].grant();
  await jest.advanceTimersByTimeAsync(60_100);
  expect([steals(), tabs]).toEqual([0, [[], []]]);
  channels[0].deaf = true;
  await jest.advanceTimersByTimeAsync(6000);
  expect(steals()).toBe(1);
});

test('a tab that asked during a handover leaves the lock to the new leader', async () => {
  const { requests, openTab, steals } = createBrowser();
  openTab();
  openTab();
  await jest.advanceTimersByTimeAsync(3100);
  requests[0].grant();
  await jest.advanceTimersByTimeAsync(60_000);
  expect(steals()).toBe(0);
});

test('a leader that has lost the lock tells every tab to catch up, and waits its turn', async () => {
  const { requests, openTab } = createBrowser();
  const tabs = [openTab(), openTab()];
  requests[0].grant();
  requests[0].revoke();
  await jest.advanceTimersByTimeAsync(10);
  expect(tabs).toEqual([[true], [true]]);
  expect(requests.map(({ steal }) => !!steal)).toEqual([false, false, false]);
});
