import { EventHook, MetricsHook, SpanEventHook, SpanHook } from '@openfeature/open-telemetry-hooks';
import { InMemoryProvider, OpenFeature } from '@openfeature/web-sdk';
import { metrics, trace } from '@opentelemetry/api';
import { logs } from '@opentelemetry/api-logs';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { fromOpenFeature } from 'halyard-flags/openfeature';
import { unleash } from 'halyard-flags/unleash';
import { observed } from '../../../core/test/helpers';

const exporter = new InMemorySpanExporter();
const records: unknown[] = [];

beforeAll(() => {
  const counter = (name: string) => ({ add: (...parts: unknown[]) => records.push([name, ...parts]) });
  trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
  metrics.setGlobalMeterProvider({
    getMeter: () => ({ createCounter: counter, createUpDownCounter: counter }),
  } as never);
  logs.setGlobalLoggerProvider({ getLogger: () => ({ emit: (record) => records.push(record) }) });
  jest.spyOn(trace, 'getActiveSpan').mockReturnValue({ addEvent: (...parts) => records.push(parts) } as never);
});

const hooks = () => [
  new SpanHook(),
  new SpanEventHook({ excludeExceptions: true }),
  new EventHook(),
  new MetricsHook(),
];

/** The spans, events and counts since the last call. */
function telemetry() {
  const spans = exporter.getFinishedSpans().map(({ name, attributes }) => ({ name, attributes }));
  exporter.reset();
  return { spans, records: records.splice(0) };
}

test("OpenFeature's telemetry hooks record what they record under its own SDK", async () => {
  const provider = () =>
    new InMemoryProvider({ theme: { variants: { a: 'dark' }, defaultVariant: 'a', disabled: false } });
  const context = { targetingKey: 'ann' };
  await OpenFeature.setProviderAndWait(provider(), context);
  OpenFeature.getClient().getStringValue('theme', '', { hooks: hooks() });
  const theirs = telemetry();
  await OpenFeature.close();

  const { client, logger } = observed({ backend: fromOpenFeature(provider()), context, hooks: hooks() });
  await client.ready();
  client.getValue('theme', '');
  expect(telemetry()).toEqual(theirs);
  expect([theirs.spans.length, theirs.records.length, logger.error.mock.calls]).toEqual([1, 6, []]);
});

test("they name a backend, and record a read's error", async () => {
  const backend = unleash({ url: '/', clientKey: 'key', appName: 'shop', metricsInterval: 0 });
  const { client, logger } = observed({ backend, autoStart: false, hooks: hooks() });
  client.isOn('banner');
  expect(telemetry().spans[0].attributes).toMatchObject({
    'feature_flag.key': 'banner',
    'feature_flag.provider.name': 'unleash',
    'error.type': 'provider_not_ready',
  });
  expect(logger.error).not.toHaveBeenCalled();
});
