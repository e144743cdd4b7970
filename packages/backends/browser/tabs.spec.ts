import { expect } from '@playwright/test';
import { faults } from '../../../test-support/faultyServer';
import { openBareTab } from './bareTab';
import { expectFlag, expectStreams, setVisibility, settled, test } from './fixtures';

test('eight tabs load and stay live on one stream, which passes on as they close', async ({ service }) => {
  const tabs = [];
  for (let count = 0; count < 8; count++) tabs.push(await service.open());
  await expectStreams(service, 1);
  await setVisibility(tabs[0], 'hidden');
  await settled(service, 8);
  const asked = service.server.requests.length;
  service.push('second');
  await expectFlag(tabs, 'second');
  expect([service.server.requests.length, service.server.streamRequests.length]).toEqual([asked, 1]);

  service.flag = 'in the gap';
  await tabs.shift()!.close();
  await expectFlag(tabs, 'in the gap');
  await expectStreams(service, 1);
  await tabs.shift()!.evaluate(() => client.close());
  await expect.poll(() => service.server.streamRequests.map(({ closed }) => closed)).toEqual([true, true, false]);
  service.push('third');
  await expectFlag(tabs, 'third');
});

test('another tab takes over from a frozen one, which catches up on resuming', async ({ service, browser }) => {
  const holder = await openBareTab(browser, service.addressOf());
  await expectStreams(service, 1);
  const other = await openBareTab(browser, service.addressOf());
  await settled(service, 2);
  await holder.send('Page.setWebLifecycleState', { state: 'frozen' });
  // Chromium closes the frozen tab's aborted request only when the tab resumes.
  await expect.poll(() => service.server.streamRequests).toHaveLength(2);
  service.push('second');
  await expect.poll(() => other.evaluate('client.keys()')).toEqual(['second']);
  expect(await holder.evaluate('client.keys()')).toEqual(['first']);

  await holder.send('Page.setWebLifecycleState', { state: 'active' });
  await expect.poll(() => holder.evaluate('client.keys()')).toEqual(['second']);
  await expectStreams(service, 1);
  await other.close();
  await expect.poll(() => service.server.streamRequests.map(({ closed }) => closed)).toEqual([true, true, false]);
  await holder.close();
});

test('a hidden tab that answers keeps the stream, however quiet that is', async ({ service }) => {
  const holder = await service.open();
  await expectStreams(service, 1);
  await setVisibility(holder, 'hidden');
  const other = await service.open();
  await other.evaluate(async () => {
    const { held } = await navigator.locks.query();
    const channel = new BroadcastChannel(held![0].name!);
    // Two questions, and their answers: an unanswered tab would have taken over in place of the second.
    for (let count = 0; count < 4; count++) await new Promise((resolve) => (channel.onmessage = resolve));
  });
  expect(service.server.streamRequests).toHaveLength(1);
});

test('a tab that rests hands the stream to a visible one, and the last closes it', async ({ service }) => {
  const setup = { options: { restAfter: 100 } };
  const first = await service.open(setup);
  await expectStreams(service, 1);
  const second = await service.open(setup);
  await setVisibility(first, 'hidden');
  await expect.poll(() => service.server.streamRequests.map(({ closed }) => closed)).toEqual([true, false]);
  service.push('second');
  await expectFlag([second], 'second');
  await setVisibility(second, 'hidden');
  await expectStreams(service, 0);
  service.flag = 'third';
  await setVisibility(first, 'visible');
  await expectFlag([first], 'third');
  await expectStreams(service, 1);
});

test('another tab takes the stream from one that stopped without notice', async ({ service, context }) => {
  const holder = await service.open();
  await expectStreams(service, 1);
  const other = await service.open();
  const devtools = await context.newCDPSession(holder);
  await devtools.send('Debugger.enable');
  await devtools.send('Debugger.pause');
  await expectStreams(service, 2);
  service.push('second');
  await expectFlag([other], 'second');
  await devtools.send('Debugger.disable');
  await expectStreams(service, 1);
  service.push('third');
  await expectFlag([holder, other], 'third');
});

test('without Web Locks, hidden tabs release their streams and catch up when shown', async ({ service, context }) => {
  await context.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'locks'));
  const tabs = [await service.open(), await service.open()];
  await expectStreams(service, 2);
  await settled(service, 2);
  await setVisibility(tabs[0], 'hidden');
  await expectStreams(service, 1);
  service.push('second');
  await expectFlag([tabs[1]], 'second');
  await setVisibility(tabs[0], 'visible');
  await expectFlag(tabs, 'second');
  await expectStreams(service, 2);
});

test('a page that is denied locks has a stream of its own', async ({ service, context }) => {
  await context.addInitScript(() => {
    if (isSecureContext) navigator.locks.request = () => Promise.reject(new DOMException('denied', 'SecurityError'));
  });
  const tab = await service.open();
  await expectStreams(service, 1);
  service.push('second');
  await expectFlag([tab], 'second');
});

test("tabs never receive another key's flags", async ({ service }) => {
  const ours = await service.open();
  await expectStreams(service, 1);
  const theirs = await service.open({ options: { clientKey: 'other' } });
  await expectStreams(service, 2);
  await settled(service, 2);
  [...service.server.streams][0].write('event: features\ndata: {"features":{"ours":{}}}\n\n');
  await expectFlag([ours], 'ours');
  await expectFlag([theirs], 'first');
});

test('tabs of different users share the stream and not the results', async ({ service }) => {
  const ann = await service.open({ remote: true, id: 'ann' });
  const bob = await service.open({ remote: true, id: 'bob' });
  await expectStreams(service, 1);
  await settled(service, 2);
  service.flag = 'second';
  service.server.write('event: features-updated\ndata: \n\n');
  await expectFlag([ann], 'second for ann');
  await expectFlag([bob], 'second for bob');
  const { held } = await ann.evaluate(() => navigator.locks.query());
  expect(held?.map(({ name }) => name)).toEqual([expect.stringMatching(/^halyard:v1:stream:\w{1,13}$/)]);
  expect(service.server.streamRequests).toHaveLength(1);
});

test('two tabs that enrol in different experiments at once keep both assignments', async ({ service }) => {
  const experiment = (key: string) => ({ rules: [{ key, variations: [0, 1] }] });
  service.server.fault = faults.reply({ body: { features: { a: experiment('a'), b: experiment('b') } } });
  const tabs = [await service.open(), await service.open()];
  await Promise.all(tabs.map((tab, index) => tab.evaluate((key) => client.isOn(key), 'ab'[index])));
  const stored = () => tabs[0].evaluate(() => JSON.parse(localStorage['gbStickyBuckets__id||ann']).assignments);
  await expect.poll(async () => Object.keys(await stored()).sort()).toEqual(['a__0', 'b__0']);
});

test('tabs share a stream only while their `headers` functions give the same', async ({ service }) => {
  const open = () =>
    service.server.streamRequests.filter(({ closed }) => !closed).map(({ headers }) => headers['x-token']);
  const holder = await service.open({ token: 'ann' });
  await expectStreams(service, 1);
  const follower = await service.open({ token: 'ann' });
  const other = await service.open({ token: 'bob', id: 'bob' });
  await settled(service, 3);
  expect(open()).toEqual(['ann', 'bob']);
  const [annStream] = service.server.streams;
  annStream.write('event: features\ndata: {"features":{"for ann":{}}}\n\n');
  await expectFlag([holder, follower], 'for ann');
  await expectFlag([other], 'first');

  const earlier = service.server.requests.length;
  await holder.evaluate(() => (Object.assign(window, { token: 'bob' }), client.setContext({ id: 'bob' })));
  await expect.poll(open).toEqual(['bob', 'ann']);
  // The holder loads and joins Bob's stream, and both it and the follower catch up.
  await expect.poll(() => service.server.requests.slice(earlier).filter(({ closed }) => closed).length).toBe(3);
  const [bobStream] = service.server.streams;
  bobStream.write('event: features\ndata: {"features":{"for bob":{}}}\n\n');
  await expectFlag([holder, other], 'for bob');
  expect(await follower.evaluate(() => client.keys())).not.toContain('for bob');
  expect(await holder.evaluate(async () => JSON.stringify(await navigator.locks.query()))).not.toMatch(/\b(ann|bob)\b/);
});
