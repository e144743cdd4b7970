import type { Context, FlagClient, Hook, Logger } from 'halyard-flags';
import { createScope, isHidden, watchPage } from '../../../transport/src';
import { createOutbox } from './outbox';
import { trackPageEvents } from './pageEvents';
import { toRow, type Attributes } from './row';

/** Options of `growthbookWarehouse`. */
export interface GrowthBookWarehouseOptions {
  /** The ingestor of your warehouse's region, as GrowthBook's set-up shows it. */
  ingestorHost: string;
  clientKey: string;
  /** Whether the user has consented already. Until then events wait in memory. */
  consent: boolean;
  /** Picks the attributes to send. Default: the whole context. */
  attributes?: ((context: Context) => Record<string, unknown>) | undefined;
  /** Default: the global `fetch`. */
  fetch?: typeof fetch | undefined;
  /** Hears of failed requests. Default: `console`. */
  logger?: Logger | undefined;
}

/** What `growthbookWarehouse` returns. */
export interface GrowthBookWarehouse {
  /** For the client's `hooks`: sends `Feature Evaluated`, once for each user and result. */
  readonly hook: Hook;
  /** Sends the client's exposures and `track` calls, also as the page is left. Returns the undo. */
  follow(client: FlagClient): () => void;
  /** `true` sends what has waited. `false` is a refusal: it drops that, and nothing is kept until the next `true`. */
  setConsent(given: boolean): void;
  /** Sends now, and resolves when the requests have ended. */
  flush(): Promise<void>;
}

const REMEMBERED = 1000;

/** Sends events to GrowthBook's managed warehouse, as its `growthbookTrackingPlugin` does. */
export function growthbookWarehouse(options: GrowthBookWarehouseOptions): GrowthBookWarehouse {
  for (const name of ['ingestorHost', 'clientKey'] as const) {
    if (!options?.[name]) throw new TypeError(`growthbookWarehouse() needs \`${name}\`.`);
  }
  const { ingestorHost, clientKey, attributes = (context) => context, logger = console } = options;
  const outbox = createOutbox({
    url: `${ingestorHost.replace(/\/$/, '')}/track?client_key=${encodeURIComponent(clientKey)}`,
    fetch: (...request) => (options.fetch ?? fetch)(...request),
    report: (error) => logger.error(error),
  });
  const evaluated = new Set<string>();
  let refused = false;
  let leaving = false;

  function add(name: string, properties: Attributes | undefined, context: Context) {
    if (refused) return;
    outbox.add(toRow(name, properties, attributes(context)));
    // A page that is out of sight may never run another timer.
    if (leaving || isHidden()) queueMicrotask(() => void outbox.flush());
  }

  function isNew(evaluation: string) {
    if (evaluated.has(evaluation)) return false;
    if (evaluated.size === REMEMBERED) evaluated.delete(evaluated.values().next().value!);
    return evaluated.add(evaluation);
  }

  if (options.consent === true) outbox.open();

  return {
    flush: outbox.flush,
    hook: {
      finally({ context }, { flagKey, source, value, ruleId, experimentResult, errorCode }) {
        if (refused || errorCode === 'PROVIDER_NOT_READY' || source === 'override') return;
        const properties = {
          feature: flagKey,
          source,
          value: errorCode ? null : value,
          ruleId: source === 'defaultValue' ? '$default' : ruleId,
          variationId: experimentResult?.key ?? '',
        };
        const { id, user_id, device_id, anonymous_id } = context as Attributes;
        const evaluation = JSON.stringify([properties, id, user_id, device_id, anonymous_id]);
        if (isNew(evaluation)) add('Feature Evaluated', properties, context);
      },
    },
    follow(client) {
      const scope = createScope();
      scope.onEnd(
        client.on('exposure', ({ experiment, result: { key, hashAttribute, hashValue }, context }) =>
          add(
            'Experiment Viewed',
            { experimentId: experiment.key, variationId: key, hashAttribute, hashValue },
            context,
          ),
        ),
      );
      scope.onEnd(client.on('track', ({ name, details, context }) => add(name, details, context)));
      scope.onEnd(() => void outbox.flush());
      watchPage(scope, (change) => {
        if (change !== 'online') leaving = change !== 'awake';
        void outbox.flush();
      });
      trackPageEvents(scope, client);
      return scope.end;
    },
    setConsent(given) {
      refused = given !== true;
      if (!refused) return outbox.open();
      outbox.empty();
      evaluated.clear();
    },
  };
}
