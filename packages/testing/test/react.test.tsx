/** @jest-environment jsdom */
import { act, render } from '@testing-library/react';
import { FeatureFlag, FlagProvider, useFeatureValue } from 'halyard-flags/react';
import { createTestClient } from 'halyard-flags/testing';
import { Suspense } from 'react';
import { walkthrough } from './walkthrough';

const Checkout = ({ suspend = false }) => <> {useFeatureValue('checkout', 'none', { suspend })}</>;

walkthrough(async (client) => {
  const { container } = render(
    <FlagProvider client={client}>
      <FeatureFlag flag="banner" fallback="off" initializing="loading" reconciling="switching">
        on
      </FeatureFlag>
      <Checkout />
    </FlagProvider>,
  );
  return { text: () => container.textContent, act: (change) => act(async () => change()) };
});

test('a suspending read waits while initializing, unless its flag is overridden', async () => {
  const show = (client) =>
    act(async () =>
      render(
        <FlagProvider client={client}>
          <Suspense fallback="waiting">
            <Checkout suspend />
          </Suspense>
        </FlagProvider>,
      ),
    );
  const held = createTestClient({ checkout: 'real' }, { status: 'initializing' });
  const { container } = await show(held);
  expect(container.textContent).toBe('waiting');
  await act(async () => held.setStatus('ready'));
  expect(container.textContent).toBe(' real');

  window.__TEST_FEATURES__ = { checkout: 'forced' };
  expect((await show(createTestClient({}, { status: 'initializing' }))).container.textContent).toBe(' forced');
});
