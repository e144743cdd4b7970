import fc from 'fast-check';
import { manualBackend } from '../manualBackend';
import { onShop, part, shown, snapshotOf, value } from './parts';
import type { Stage } from './stage';

const USERS = ['ada', 'bob', 'cy'];

/** Each variation is `<experiment> <user> <arm>`, so the page tells whose value it holds and which exposure it owes. */
const experimentFlag = (key: string, winner: number) => ({
  rules: USERS.map((id) => ({
    // A sticky assignment skips the condition, so users share no experiment.
    key: `${key}-${id}`,
    condition: { id },
    variations: [`${key} ${id} a`, `${key} ${id} b`],
    weights: [1 - winner, winner],
  })),
});
const flagsOf = ({ one, two, closed }) => ({
  one: experimentFlag('one', one),
  two: experimentFlag('two', two),
  closed,
});

const createParts = () => [
  value('one', ''),
  // Its fallback looks like a variation, so some updates leave it as it is.
  value('two', 'two ada a', { unless: 'closed' }),
  value('two', '', { hidden: true }),
  part('experiment', { experiment: onShop, hidden: true }),
  value('one', '', { hidden: true, options: { updateOnContextChanged: false } }),
];

/** A sticky store whose first answer for each user waits to be released. */
function slowStore() {
  const documents = new Map();
  const waiting = new Map<string, () => void>();
  const asked = new Set<string>();
  const replaced: string[] = [];
  return {
    waiting,
    replaced,
    async getAssignments(_name: string, id: string) {
      if (!asked.has(id)) await new Promise<void>((release) => (asked.add(id), waiting.set(id, release)));
      return documents.get(id);
    },
    async saveAssignments(saved) {
      const before = Object.entries(documents.get(saved.attributeValue)?.assignments ?? {});
      replaced.push(...before.filter(([key, variation]) => saved.assignments[key] !== variation).map(([key]) => key));
      documents.set(saved.attributeValue, saved);
    },
    release() {
      for (const release of waiting.values()) release();
      waiting.clear();
    },
  };
}

const arm = fc.constantFrom(0, 1);
const edition = fc.record({ one: arm, two: arm, closed: fc.boolean() });
const user = fc.constantFrom(...USERS);
const toggle = fc.record({ index: fc.nat(4), visible: fc.boolean() });
const step = (name: string, weight: number, argument: fc.Arbitrary<unknown> = fc.constant(undefined)) => ({
  arbitrary: fc.tuple(fc.constant(name), argument),
  weight,
});
const steps = fc.oneof(
  step('toggle', 3, toggle),
  step('navigate', 2, fc.constantFrom('/shop/rope', '/about')),
  step('snapshot', 2, fc.record({ edition, owner: user, reload: fc.boolean() })),
  step('login', 2, fc.record({ id: user, reset: fc.boolean(), toggle })),
  step('logout', 1),
  step('push', 4, edition),
  step('outage', 1),
  step('release', 3),
);

export function describeModel({ act, connect, mountFrom, unmount }: Stage) {
  async function play(remote: boolean, sticky: boolean, events: [string, unknown][]) {
    history.replaceState(null, '', '/');
    const backend = manualBackend({ remote });
    const store = slowStore();
    const { client, exposures } = connect({ backend, context: { id: 'ada' }, stickyBuckets: sticky && store });
    let app = await mountFrom(undefined, client, ...createParts());
    const owed = new Set<string>();
    /** What a snapshot has shown while the store had yet to say whether the user has another variation. */
    const awaitingStore: string[] = [];
    /** The users whose values the page may hold: those who were given to it since the last one left. */
    let allowed = new Set(['ada']);
    /** Whether the backend has given flags that hold for the current user. Only those wait for the store. */
    let hasFlags = false;

    function setUser(id: string | undefined, reset: boolean) {
      if (remote && id !== client.context.id) hasFlags = false;
      if (reset || (client.context.id && id !== client.context.id)) allowed = new Set();
      if (id) allowed.add(id);
      void client.setContext({ id }, { reset });
    }

    const actions = {
      toggle: ({ index, visible }) => act(() => app.setVisible(index, visible)),
      navigate: (path) => act(() => history.pushState(null, '', path)),
      async snapshot({ edition, owner, reload }) {
        const snapshot = snapshotOf(flagsOf(edition), owner);
        allowed.add(owner);
        if (app.offer && !reload) return act(() => app.offer(snapshot));
        await unmount(app);
        app = await mountFrom(snapshot, client, ...createParts());
      },
      login: ({ id, reset, toggle }) =>
        act(() => {
          // A reset that names the same user again asks nothing anew.
          setUser(id, reset && id !== client.context.id);
          app.setVisible(toggle.index, toggle.visible);
        }),
      logout: () => act(() => client.context.id && setUser(undefined, true)),
      push(next) {
        hasFlags = true;
        return act(() => backend.answer(flagsOf(next)));
      },
      outage: () => act(backend.fail),
      async release() {
        await act(store.release);
        awaitingStore.splice(0).forEach(owe);
      },
    };

    /** With a sticky store, a user is counted in the first arm of an experiment and in no other. */
    function owe(exposure: string) {
      const isOfSameExperiment = (other: string) => other.slice(0, -1) === exposure.slice(0, -1);
      if (!sticky || ![...owed].some(isOfSameExperiment)) owed.add(exposure);
    }

    function check() {
      const { id } = client.context as { id?: string };
      for (const read of shown(app)) {
        const waitsForStore = store.waiting.has(id) && (hasFlags || typeof read !== 'string');
        // An inline experiment needs no backend, so after a switch it is the new user's at once.
        const isCurrent = client.status !== 'reconciling' || (!!id && read.hashValue === id);
        const counts = isCurrent && !waitsForStore;
        if (typeof read !== 'string') {
          if (counts)
            expect(read.inExperiment).toBe(!!id && location.pathname !== '/about' && location.pathname !== '/');
          if (counts && read.inExperiment) owed.add(`shop ${id} ${read.value}`);
        } else if (read) {
          const [key, owner] = read.split(' ');
          const isResult = client.peek(key).value === read;
          if (read !== 'two ada a' || isResult) expect([...allowed]).toContain(owner);
          if (!counts || !isResult || owner !== id) continue;
          const exposure = `${key}-${id} ${id} ${read}`;
          if (store.waiting.has(id)) awaitingStore.push(exposure);
          else owe(exposure);
        }
      }
      expect([...exposures].sort()).toEqual([...owed].sort());
      expect(store.replaced).toEqual([]);
    }

    try {
      for (const [name, argument] of events) {
        await actions[name](argument);
        check();
      }
    } finally {
      await unmount(app);
      await client.close();
    }
    return exposures.length;
  }

  test('after any order of events, exposures are what the page has held, and it holds nothing of a user who has left', async () => {
    let exposures = 0;
    const events = fc.array(steps, { minLength: 10, maxLength: 30, size: 'max' });
    const holds = fc.asyncProperty(fc.boolean(), fc.boolean(), events, async (...run) => {
      exposures += await play(...run);
    });
    const numRuns = Number(process.env.RUNS ?? 20);
    await fc.assert(holds, { seed: Number(process.env.SEED ?? 2026), numRuns, endOnFailure: !process.env.SHRINK });
    expect(exposures).toBeGreaterThan(numRuns);
  }, 600_000);
}
