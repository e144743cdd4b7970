import type { Hook } from 'halyard-flags';
import { after, createScope, type Scope, watchPage } from '../../../transport/src';

interface Counts {
  yes: number;
  no: number;
  variants: Map<string, number>;
}

/** The first report goes out early, for visits that are short. */
const FIRST_REPORT = 2000;

/** Counts reads, and hands the counts to `send` in Unleash's format: every `interval`, and when the page is left. */
export function createMetrics(interval: number, send: (bucket: object, leaving: boolean) => Promise<unknown>) {
  let toggles = new Map<string, Counts>();
  let since = new Date();
  let running: Scope | undefined;
  let lastReport: Promise<void> | undefined;

  function add(name: string, yes: number, no: number, variants: Iterable<[string, number]>) {
    const counts = toggles.get(name) ?? { yes: 0, no: 0, variants: new Map<string, number>() };
    counts.yes += yes;
    counts.no += no;
    for (const [variant, count] of variants) counts.variants.set(variant, (counts.variants.get(variant) ?? 0) + count);
    toggles.set(name, counts);
  }

  function report(leaving: boolean) {
    if (!toggles.size) return;
    const sent = [...toggles];
    const start = since;
    toggles = new Map();
    since = new Date();
    const plain = sent.map(([name, counts]) => [name, { ...counts, variants: Object.fromEntries(counts.variants) }]);
    lastReport = send({ start, stop: since, toggles: Object.fromEntries(plain) as object }, leaving).then(
      () => {},
      // Lost counts are no outage; they go with the next report.
      () => {
        since = start;
        for (const [name, { yes, no, variants }] of sent) add(name, yes, no, variants);
      },
    );
  }

  function reportAfter(scope: Scope, delay: number) {
    after(scope, delay, () => {
      report(false);
      reportAfter(scope, interval);
    });
  }

  const hook: Hook = {
    finally({ flagKey, flagValueType }, { source, reason, variant, errorCode }) {
      // A toggle is enabled even where its payload does not suit the read; other errors mean that Unleash had no say.
      if (source === 'override' || (errorCode && errorCode !== 'TYPE_MISMATCH' && errorCode !== 'PARSE_ERROR')) return;
      const yes = reason === 'DISABLED' ? 0 : 1;
      add(flagKey, yes, 1 - yes, flagValueType === 'boolean' || errorCode ? [] : [[variant ?? 'disabled', 1]]);
    },
  };

  return {
    hook,
    start() {
      running = createScope();
      reportAfter(running, Math.min(FIRST_REPORT, interval));
      watchPage(running, (change) => (change === 'hidden' || change === 'frozen') && report(true));
    },
    stop() {
      running?.end();
      report(true);
    },
    /** Resolves when the last counts have gone out. A client that was never started sends its first ones here. */
    close() {
      report(true);
      return lastReport;
    },
  };
}
