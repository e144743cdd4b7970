/** @jest-environment jsdom */
import { act, render } from '@testing-library/react';
import { localFlags, type FlagInput, type Snapshot } from 'halyard-flags';
import { FlagProvider, useFlagClient } from 'halyard-flags/react';
import { StrictMode, useEffect } from 'react';
import { renderToString } from './renderToString';
import { setUp, trial, Value } from './support';

const connect = setUp();
const snapshotOf = (flags: FlagInput) => connect({ backend: localFlags(flags) }).client.dehydrate();

test('a provider without a client hydrates from its snapshot, fires one exposure and follows the next', async () => {
  const exposures: unknown[] = [];
  function Analytics() {
    const client = useFlagClient();
    useEffect(() => client.on('exposure', ({ result }) => exposures.push(result.value)), [client]);
    return null;
  }
  const page = (bootstrap: Snapshot) => (
    <StrictMode>
      <FlagProvider bootstrap={bootstrap}>
        <Value flag="cta" /> <Value flag="text" />
        <Analytics />
      </FlagProvider>
    </StrictMode>
  );

  const first = page(snapshotOf({ cta: trial(1), text: 'first' }));
  const container = document.body.appendChild(document.createElement('div'));
  container.innerHTML = renderToString(first);
  expect(container.textContent).toBe('b first');
  const view = await act(async () => render(first, { container, hydrate: true, onRecoverableError: console.error }));
  expect([container.textContent, exposures]).toEqual(['b first', ['b']]);

  await act(async () => view.rerender(page(snapshotOf({ cta: trial(1), text: 'second' }))));
  expect([container.textContent, exposures]).toEqual(['b second', ['b']]);
});

test('with neither a client nor a snapshot, a read names the remedy', () => {
  const page = (
    <FlagProvider client={undefined}>
      <Value flag="text" />
    </FlagProvider>
  );
  expect(() => renderToString(page)).toThrow('<FlagProvider client={client}>');
});
