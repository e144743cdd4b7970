import { equal } from 'halyard-flags';

/** The server hears of a change by itself, perhaps later than the browser, so a refresh is tried after each pause. */
const PAUSES = [50, 1000, 5000, 30_000];

/** Renders the route anew for gates that are out of date: once for all of them, and a few times at most. */
export function createRefresher() {
  const tries = new Map<string, { value: unknown; count: number }>();
  const outdated = new Set<{ flag: string; value: unknown; refresh(): void }>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function countOf({ flag, value }: { flag: string; value: unknown }) {
    const earlier = tries.get(flag);
    return earlier && equal(earlier.value, value) ? earlier.count : 0;
  }

  function schedule() {
    clearTimeout(timer);
    const gates = [...outdated];
    const pause = PAUSES[Math.min(...gates.map(countOf))];
    if (pause === undefined) return;
    timer = setTimeout(() => {
      const counted = gates.map((gate) => [gate.flag, { value: gate.value, count: countOf(gate) + 1 }] as const);
      for (const [flag, count] of counted) tries.set(flag, count);
      gates[0]!.refresh();
    }, pause);
  }

  return {
    /** Says that a gate shows another branch than this value of its flag would. Returns the undo. */
    want(flag: string, value: unknown, refresh: () => void) {
      const gate = { flag, value, refresh };
      outdated.add(gate);
      schedule();
      return () => {
        outdated.delete(gate);
        schedule();
      };
    },
    /** Says that server and browser agree on a flag, so that its next change starts afresh. */
    settle: (flag: string) => void tries.delete(flag),
  };
}
