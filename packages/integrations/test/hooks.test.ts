import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { context, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import {
  captureException,
  createTransport,
  featureFlagsIntegration,
  initAndBind,
  parseEnvelope,
  withScope,
  Client,
  eventFromUnknownInput,
  eventFromMessage,
} from '@sentry/core';
import { createClient, localFlags } from 'halyard-flags';
import { openTelemetryHook, sentryHook } from 'halyard-flags/integrations';

const experiment = { key: 'layout', variations: ['grid', 'list'], weights: [0, 1], meta: [{ key: 'a' }, { key: 'b' }] };
const features = {
  banner: { defaultValue: true },
  rows: { defaultValue: 3 },
  colors: { defaultValue: { text: 'black' } },
  layout: { defaultValue: 'grid', rules: [experiment] },
  unread: { defaultValue: true },
};

describe('Sentry', () => {
  /** Each platform's SDK is such a client. */
  class MemoryClient extends Client {
    eventFromException = async (error) => eventFromUnknownInput(this, () => [], error);
    eventFromMessage = async (message) => eventFromMessage(() => [], message);
  }
  const integration = featureFlagsIntegration();
  const events: { contexts: { flags: { values: { flag: string; result: boolean }[] } } }[] = [];
  const sentry = initAndBind(MemoryClient as never, {
    dsn: 'http://key@127.0.0.1/1',
    integrations: [integration],
    stackParser: () => [],
    transport: (options) =>
      createTransport(options, async ({ body }) => {
        events.push(parseEnvelope(body)[1][0][1] as never);
        return {};
      }),
  });

  async function flagsOnReport(read: () => void) {
    withScope((scope) => {
      scope.setContext('flags', null);
      read();
      captureException(new Error('broken'));
    });
    await sentry.flush();
    return Object.fromEntries(events.pop()!.contexts.flags.values.map(({ flag, result }) => [flag, result]));
  }

  afterEach(() => Reflect.deleteProperty(globalThis, 'document'));

  test('a report lists the flags that were read, and no others', async () => {
    const client = createClient({
      backend: localFlags({ features }),
      context: { id: 'ann' },
      hooks: [sentryHook(integration)],
    });
    const flags = await flagsOnReport(() => {
      for (const key of ['banner', 'rows', 'colors', 'layout', 'missing']) client.getFeature(key);
      client.peek('unread');
    });
    expect(flags).toEqual({ banner: true, 'rows:3': true, colors: true, 'layout:b': true, missing: false });
  });

  test("in a page a changed value ends the last one, and on a server a request's report has its own alone", async () => {
    const backend = localFlags({ rows: 3 });
    const client = createClient({ backend, hooks: [sentryHook(integration)] });
    await flagsOnReport(() => client.getValue('rows', 0));
    backend.update({ rows: 4 });
    expect(await flagsOnReport(() => client.getValue('rows', 0))).toEqual({ 'rows:4': true });

    Object.assign(globalThis, { document: {} });
    const flags = await flagsOnReport(() => {
      client.getValue('rows', 0);
      backend.update({ rows: 5 });
      client.getValue('rows', 0);
    });
    expect(flags).toEqual({ 'rows:4': false, 'rows:5': true });
  });
});

describe('OpenTelemetry', () => {
  let active = ROOT_CONTEXT;
  context.setGlobalContextManager({ active: () => active, with: (_context, task) => task() } as never);

  function eventsOf(read: (client) => void, options?) {
    const exporter = new InMemorySpanExporter();
    const span = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] })
      .getTracer('shop')
      .startSpan('checkout');
    const logger = { debug() {}, error: jest.fn() };
    const client = createClient({
      backend: localFlags({ features }),
      context: { id: 7 },
      hooks: [openTelemetryHook(trace, options)],
      logger,
    });
    client.isOn('unread');
    active = trace.setSpan(ROOT_CONTEXT, span);
    read(client);
    active = ROOT_CONTEXT;
    span.end();
    expect(logger.error).not.toHaveBeenCalled();
    return exporter.getFinishedSpans()[0].events.map(({ name, attributes }) => [name, attributes]);
  }

  test('each read in a span is an event by the semantic conventions', () => {
    const events = eventsOf((client) => [
      client.getValue('layout', ''),
      client.getValue('colors', {}),
      client.getValue('missing', 2),
      client.peek('rows'),
    ]);
    const event = (key: string, reason: string, rest: object) => [
      'feature_flag.evaluation',
      {
        'feature_flag.key': key,
        'feature_flag.provider.name': 'halyard',
        'feature_flag.result.reason': reason,
        ...rest,
      },
    ];
    expect(events).toEqual([
      event('layout', 'split', { 'feature_flag.result.variant': 'b' }),
      event('colors', 'static', { 'feature_flag.result.value': '{"text":"black"}' }),
      event('missing', 'error', {
        'feature_flag.result.value': 2,
        'error.type': 'flag_not_found',
        'feature_flag.error.message': 'No flag has this key.',
      }),
    ]);
  });

  test("the options add the service's name and the user's id", () => {
    const [[, attributes]] = eventsOf((client) => client.isOn('banner'), {
      providerName: 'GrowthBook',
      includeId: true,
    });
    expect(attributes).toMatchObject({ 'feature_flag.provider.name': 'GrowthBook', 'feature_flag.context.id': '7' });
  });
});

test('the hooks refuse the wrong object', () => {
  expect(() => sentryHook({} as never)).toThrow('featureFlagsIntegration()');
  expect(() => openTelemetryHook({} as never)).toThrow('`trace`');
});
