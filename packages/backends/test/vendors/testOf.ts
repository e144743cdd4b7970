import { expect, test } from '@playwright/test';
import { openShop, type SdkName, type Shop } from './fixture';

/** Playwright's `test`, with a `shop` on this SDK. */
export const testOf = (sdk: SdkName, app?: string) =>
  test.extend<{ shop: Shop }>({
    async shop({ page }, use) {
      const shop = await openShop(page, sdk, app);
      await use(shop);
      await shop.close();
    },
  });

export const eventually = (read: () => unknown) => expect.poll(read, { intervals: [25], timeout: 20_000 });
