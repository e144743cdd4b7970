import type { Exposure } from 'halyard-flags';

type Listener = (exposure: Exposure) => void;

interface Segment {
  track(event: string, properties: Record<string, string>): unknown;
}
type Gtag = (command: 'event', event: string, parameters: Record<string, string>) => unknown;
interface DataLayer {
  push(entry: Record<string, string>): unknown;
}

/** A snippet replaces its global once the library has loaded, so it is looked up for each exposure. */
const globals = globalThis as { analytics?: Segment; gtag?: Gtag; dataLayer?: DataLayer };

/** The columns that GrowthBook's queries read. */
const columns = ({ experiment, result }: Exposure) => ({ experiment_id: experiment.key, variation_id: result.key });

function missing(name: string): never {
  throw new Error(
    `An exposure was not sent: \`window.${name}\` is missing. Add the listener after its snippet has run.`,
  );
}

/** A listener that sends exposures to Segment as `Experiment Viewed`. Default: `window.analytics`. */
export const toSegment =
  (analytics?: Segment): Listener =>
  (exposure) =>
    (analytics ?? globals.analytics ?? missing('analytics')).track('Experiment Viewed', columns(exposure));

/** A listener that sends exposures to Google Analytics as `experiment_viewed`. Default: `window.gtag`. */
export const toGoogleAnalytics =
  (gtag?: Gtag): Listener =>
  (exposure) =>
    (gtag ?? globals.gtag ?? missing('gtag'))('event', 'experiment_viewed', columns(exposure));

/** A listener that pushes exposures to Google Tag Manager as `experiment_viewed`. Default: `window.dataLayer`. */
export const toTagManager =
  (dataLayer?: DataLayer): Listener =>
  (exposure) =>
    (dataLayer ?? (globals.dataLayer ??= [] as object[])).push({ event: 'experiment_viewed', ...columns(exposure) });
