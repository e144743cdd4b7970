import { createClient, type FlagClient } from 'halyard-flags';
import { createTestClient } from 'halyard-flags/testing';
import { manualBackend } from '../../../test-support/manualBackend';

/**
 * Renders a gate on `banner` with the texts `on`, `off`, `loading` and `switching`, then a space and the value of
 * `checkout`, with the fallback `none`.
 */
type Render = (client: FlagClient) => Promise<{ text(): string; act(change: () => unknown): Promise<unknown> }>;

const checkout = {
  defaultValue: 'old',
  rules: [{ key: 'checkout-test', variations: ['old', 'new'], weights: [0, 1] }],
};

/** What a test in each framework can do. */
export function walkthrough(render: Render) {
  afterEach(() => delete window.__TEST_FEATURES__);

  test('a test client steps a component through values and statuses, and stores nothing', async () => {
    const options = { context: { id: 'u1' }, status: 'initializing', stickyBuckets: true } as const;
    const client = createTestClient({ banner: true, checkout }, options);
    const { text, act } = await render(client);
    expect([text(), client.exposures]).toEqual(['loading none', []]);
    await act(() => client.setStatus('ready'));
    expect(text()).toBe('on new');
    await act(() => client.setFlags({ banner: false }));
    expect(text()).toBe('off new');
    await act(() => client.setStatus('reconciling'));
    expect(text()).toBe('switching new');
    await act(() => client.setStatus('error'));
    expect(text()).toBe('off none');
    expect([...client.evaluated].sort()).toEqual(['banner', 'checkout']);
    expect(client.exposures).toMatchObject([{ result: { value: 'new' } }]);
    expect(localStorage).toHaveLength(0);
  });

  test('`__TEST_FEATURES__` holds from the first render, through a push and a context change', async () => {
    window.__TEST_FEATURES__ = { banner: false, checkout: 'forced' };
    const backend = manualBackend({ remote: true });
    const client = createClient({ backend, context: { id: 'u1' }, stickyBuckets: true, timeout: 60_000 });
    const exposed = jest.fn();
    client.on('exposure', exposed);
    const { text, act } = await render(client);
    expect([client.status, text()]).toEqual(['initializing', 'off forced']);
    await act(() => backend.answer({ banner: true, checkout }));
    expect([client.status, text()]).toEqual(['ready', 'off forced']);
    await act(() => void client.setContext({ id: 'u2' }));
    expect([client.status, text()]).toEqual(['reconciling', 'off forced']);
    expect([client.peek('checkout').source, exposed.mock.calls, localStorage.length]).toEqual(['override', [], 0]);
    await act(client.close);
  });
}
