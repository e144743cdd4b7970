import { EventEmitter, once } from 'node:events';
import type { Browser } from '@playwright/test';

/** A tab that Playwright leaves alone. It keeps its own tabs in focus, and Chromium never freezes those. */
export async function openBareTab(browser: Browser, url: string) {
  const devtools = await browser.newBrowserCDPSession();
  const { targetId } = await devtools.send('Target.createTarget', { url });
  const { sessionId } = await devtools.send('Target.attachToTarget', { targetId });
  const replies = new EventEmitter();
  let lastId = 0;
  devtools.on('Target.receivedMessageFromTarget', ({ message }) => {
    const { id, result } = JSON.parse(message);
    replies.emit(String(id), result);
  });

  async function send(method: string, params: object) {
    const id = ++lastId;
    const reply = once(replies, String(id));
    await devtools.send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id, method, params }) });
    return (await reply)[0];
  }

  return {
    send,
    evaluate: async (expression: string) =>
      (await send('Runtime.evaluate', { expression, returnByValue: true })).result.value,
    close: () => devtools.send('Target.closeTarget', { targetId }),
  };
}
