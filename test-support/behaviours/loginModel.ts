import fc from 'fast-check';
import { manualBackend } from '../manualBackend';
import { gate, value } from './parts';
import type { Stage } from './stage';

const NAMES = ['ann', 'bob'];

/** The variation says whose it is, so the page tells whose value it holds and which exposure it owes. */
const flagsOf = (open: boolean) => ({
  open,
  owner: {
    rules: [...NAMES, undefined].map((id) => ({
      key: `trial-${id ?? 'visitor'}`,
      condition: id && { id },
      variations: ['nobody', id ?? 'visitor'],
      weights: [0, 1],
    })),
  },
});

const user = fc.record({ id: fc.constantFrom(...NAMES), team: fc.constantFrom('red', 'blue') });
const event = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('setUser'), user) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('setUser'), fc.constantFrom(null, 'pending')) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('failToFindUser')) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('reload')) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('toggle'), fc.boolean()) },
  { weight: 4, arbitrary: fc.tuple(fc.constant('push'), fc.boolean()) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('outage')) },
);

/** The steps of an app's own life, in any order: sign-ins, switches, sign-outs, reloads, failures and kill switches. */
export function describeLoginModel({ act, connect, mountAs, unmount }: Stage) {
  async function play(remote: boolean, events: [string, unknown?][]) {
    const backend = manualBackend({ remote });
    const logger = { debug() {}, error() {} };
    const { client, exposures } = connect({ backend, context: undefined, logger });
    let current = null;
    /** Whose values a render may hold: the known user's, and a visitor's while she signs in. */
    let allowed = ['visitor'];
    const strays: string[] = [];
    const report = (owner) => void (owner && !allowed.includes(owner) && strays.push(`${owner} among ${allowed}`));
    const createParts = () => [
      { ...value('owner', ''), report },
      gate('open', { initializing: true }),
      { ...value('owner', '', { hidden: true, options: { updateOnContextChanged: false } }), report },
    ];
    let app = await mountAs(current, client, ...createParts());
    const owed = new Set<string>();

    function setUser(next) {
      current = next;
      if (next === null) allowed = ['visitor'];
      else if (next.id)
        allowed = [
          next.id,
          ...allowed.filter((name) => name === 'visitor' && allowed.every((other) => [name, next.id].includes(other))),
        ];
      return act(() => app.setUser(next));
    }

    const actions = {
      setUser,
      async failToFindUser() {
        let fail;
        await setUser(new Promise((_, reject) => (fail = reject)));
        await act(() => fail(new Error('The account service is down.')));
      },
      async reload() {
        await unmount(app);
        app = await mountAs(current, client, ...createParts());
      },
      toggle: (visible) => act(() => app.setVisible(2, visible)),
      push: (open) => act(() => backend.answer(flagsOf(open))),
      outage: () => act(backend.fail),
    };

    try {
      for (const [name, argument] of events) {
        await actions[name](argument);
        const [text, branch] = app.texts();
        const owner = JSON.parse(text);
        report(owner);
        if (['ready', 'stale'].includes(client.status)) {
          expect(owner).toBe(current ? current.id : 'visitor');
          expect(branch).toBe(client.peek('open').on ? 'content' : 'fallback');
          owed.add(`trial-${owner} ${client.context.id} ${owner}`);
        }
        expect([strays, [...exposures].sort()]).toEqual([[], [...owed].sort()]);
      }
    } finally {
      await unmount(app);
      await client.close();
    }
    return exposures.length;
  }

  test("after any order of an app's logins, no render holds a value of a user who has left, and exposures are what was shown", async () => {
    let exposures = 0;
    const events = fc.array(event, { minLength: 10, maxLength: 30, size: 'max' });
    const holds = fc.asyncProperty(fc.boolean(), events, async (...run) => void (exposures += await play(...run)));
    const numRuns = Number(process.env.RUNS ?? 20);
    await fc.assert(holds, { seed: Number(process.env.SEED ?? 2027), numRuns, endOnFailure: !process.env.SHRINK });
    expect(exposures).toBeGreaterThan(numRuns);
  }, 600_000);
}
