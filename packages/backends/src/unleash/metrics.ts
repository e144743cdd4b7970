import type { Hook } from 'halyard-flags';
import { after, createScope, type Scope, watchPage } from '../../../transport/src';

interface Counts {
  yes: number;
  no: number;
  variants: Map<string, number>;
}

/** The first report goes out early, for visits that are short. */
const FIRST_REPORT = 2000;

/** How long a report may go unanswered. The last is given less, as `close()` waits for it. */
const PATIENCE = 30_000;
const LAST_PATIENCE = 3000;

/** Sends a bucket in Unleash's format, and resolves with whether it is certain that it was not counted. */
type Send = (scope: Scope, bucket: object, leaving: boolean, patience: number) => Promise<boolean>;

/** Counts reads, and hands the counts to `send`: every `interval`, and when the page is left. */
export function createMetrics(interval: number, send: Send) {
  let toggles = new Map<string, Counts>();
  let since = new Date();
  let running: Scope | undefined;
  /** Reports outlive a `stop`. */
  const sending = createScope();
  const underWay = new Set<Promise<void>>();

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
    const bucket = { start, stop: since, toggles: Object.fromEntries(plain) as object };
    const delivery = send(sending, bucket, leaving, leaving ? LAST_PATIENCE : PATIENCE).then((lost) => {
      underWay.delete(delivery);
      // Lost counts are no outage, and go with the next report. Those that may have arrived would count twice.
      if (!lost) return;
      since = start;
      for (const [name, { yes, no, variants }] of sent) add(name, yes, no, variants);
    });
    underWay.add(delivery);
  }

  function reportAfter(scope: Scope, delay: number) {
    after(scope, delay, () => {
      report(false);
      reportAfter(scope, interval);
    });
  }

  const hook: Hook = {
    finally({ flagKey, flagValueType, valueOnly }, { source, reason, variant, errorCode }) {
      // A toggle is enabled even where its payload does not suit the read; other errors mean that Unleash had no say.
      if (source === 'override' || (errorCode && errorCode !== 'TYPE_MISMATCH' && errorCode !== 'PARSE_ERROR')) return;
      const yes = reason === 'DISABLED' ? 0 : 1;
      // A boolean read shows a variant only as part of the whole feature.
      const showsVariant = !errorCode && (flagValueType !== 'boolean' || (!valueOnly && variant !== undefined));
      add(flagKey, yes, 1 - yes, showsVariant ? [[variant ?? 'disabled', 1]] : []);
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
    async close() {
      report(true);
      after(sending, LAST_PATIENCE, sending.end);
      await Promise.all(underWay);
      sending.end();
    },
  };
}
